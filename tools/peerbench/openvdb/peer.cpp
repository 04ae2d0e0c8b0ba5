// Times OpenVDB's meshToVolume on all cores, for peerbench:  peer MESH.stl RESOLUTION
// It asks for the least work that the function does: unsigned distances, one voxel wide.
#include <openvdb/openvdb.h>
#include <openvdb/tools/MeshToVolume.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <vector>

int main(int count, char **arguments) {
    std::ifstream file(count == 3 ? arguments[1] : "", std::ios::binary);
    std::vector<openvdb::Vec3s> points;
    std::vector<openvdb::Vec3I> triangles;
    openvdb::math::BBox<openvdb::Vec3s> bounds;
    file.ignore(84);
    for (float record[13]; file.read(reinterpret_cast<char *>(record), 50);) {
        triangles.emplace_back(points.size(), points.size() + 1, points.size() + 2);
        for (int corner = 1; corner <= 3; corner++) bounds.expand(points.emplace_back(record + 3 * corner));
    }
    if (triangles.empty()) {
        std::fputs("usage: peer MESH.stl RESOLUTION, with a binary STL\n", stderr);
        return 2;
    }
    float scale = std::stof(arguments[2]) / bounds.extents()[bounds.maxExtent()];
    for (auto &point : points) point = (point - bounds.min()) * scale;

    openvdb::initialize();
    openvdb::tools::QuadAndTriangleDataAdapter<openvdb::Vec3s, openvdb::Vec3I> mesh(points, triangles);
    auto transform = openvdb::math::Transform::createLinearTransform(1.0);
    int flags = openvdb::tools::UNSIGNED_DISTANCE_FIELD | openvdb::tools::DISABLE_RENORMALIZATION;
    std::vector<double> times;
    for (int run = 0; run < 3; run++) {
        auto start = std::chrono::steady_clock::now();
        auto grid = openvdb::tools::meshToVolume<openvdb::FloatGrid>(mesh, *transform, 1.0f, 1.0f, flags);
        times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
    std::sort(times.begin(), times.end());
    std::printf("{\"median_ms\": %.2f}\n", times[1]);
}
