// The length of a ray that lies in set voxels, before an end.
float thicknessAlong(VoxkilnTree tree, Ray ray, float end) {
    Walk walk = walkAlong(tree, spanOf(ray, end), ray.direction);
    float inside = 0.0;
    int steps = 2 * CAMERA_STEPS;
    while (walk.going && steps > 0) {
        steps--;
        Stretch s = advance(tree, walk, -1);
        inside += s.cube.full ? s.inside : 0.0;
    }
    return inside;
}
