// Package engine turns triangle scenes into sparse voxel trees with Vulkan.
//
// Load a scene with package format, or build one with package scene. Open an [Engine] with
// [New], and then take one of three ways, which all give the same voxels.
//
// # One model, into memory: Voxelize
//
// [Engine.Voxelize] is the way to start. It returns a volume that can be read, queried and
// saved.
//
//	sc, err := format.LoadScene("fox.glb")
//	...
//	eng, err := engine.New(engine.Config{})
//	...
//	defer eng.Close()
//	vol, err := eng.Voxelize(ctx, sc, engine.Options{Resolution: 512})
//	...
//	err = format.SaveVolume("fox.vox", vol)
//
// # A large result, many models, or an animation: Job
//
// A [Job] is a scene that is ready for the device. [NewJob] needs no device, so the next
// job can be made while one runs. [Engine.Stream] hands over the result in parts, so that
// it never has to be in memory as a whole, and [Job.Seek] moves to another time.
//
//	job, err := engine.NewJob(ctx, sc, engine.Options{Resolution: 16384})
//	...
//	parts := format.NewCollector(job.Grid(), job.Layout(), format.CollectOptions{})
//	defer parts.Close()
//	err = eng.Stream(ctx, job, parts.Add)
//
// # Every frame, on the device: World
//
// A [World] keeps the tree on the device, where your shaders and its own queries read it.
// Each step voxelizes only what moves. A world is never cut into tiles, so it must fit the
// device.
//
//	world, err := eng.NewWorld(ctx, sc, engine.Options{VoxelSize: 0.1})
//	...
//	id, err := world.Add(scene.Instance{Mesh: car})
//	...
//	for running {
//		err = world.Move(id, transform)
//		...
//		err = world.Step(ctx)
//	}
//
// For pictures, see [World.Render] and [Engine.NewExhibit].
package engine
