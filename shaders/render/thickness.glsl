// The length of a ray that lies in set voxels, before the distance `end`.
float thicknessAlong(VoxkilnTree tree, Ray ray, float end) {
    Walk walk = walkAlong(tree, spanOf(ray, end), ray.direction);
    float thickness = 0.0;
    int steps = 2 * CAMERA_STEPS;
    while (walk.going && steps > 0) {
        steps--;
        Visit visit = advance(tree, walk, VOXEL_LEVEL);
        thickness += visit.cube.full ? visit.inside : 0.0;
    }
    return thickness;
}
