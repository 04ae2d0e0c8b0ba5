package viewer

import (
	"image"
	"math"
	"time"

	"github.com/voxkiln/voxkiln/vk"
)

const (
	// The render scale is a multiple of 1/scaleSteps, so that buffers are seldom made anew.
	scaleSteps    = 16
	smallestScale = 3.0 / scaleSteps
	firstScale    = 0.5 // until a picture has been timed

	// What a draft may take. At a GPU's frame rate, a CPU driver would show only a blur.
	gpuDraftBudget = 25 * time.Millisecond
	cpuDraftBudget = 100 * time.Millisecond

	// sampleBudget is what a frame may take if it has more than one sample.
	sampleBudget = 8 * time.Millisecond
)

// pacer fits the size and the samples of pictures to the speed of the device.
type pacer struct {
	draftBudget   time.Duration // for a picture of something that moves
	secondsPerRay float64       // 0 until a picture has been timed
}

func newPacer(kind vk.Kind) pacer {
	if kind == vk.CPU {
		return pacer{draftBudget: cpuDraftBudget}
	}
	return pacer{draftBudget: gpuDraftBudget}
}

// observe learns the device's speed from the time that a picture took for its rays.
func (p *pacer) observe(took time.Duration, rays int64) {
	measured := took.Seconds() / float64(rays)
	if p.secondsPerRay == 0 {
		p.secondsPerRay = measured
		return
	}
	// The geometric mean keeps one slow frame from counting for much.
	p.secondsPerRay = math.Sqrt(p.secondsPerRay * measured)
}

// draft returns the size and the samples of the best picture that fits the draft budget,
// up to fullSize and maxSamples.
func (p *pacer) draft(fullSize image.Point, maxSamples int) (size image.Point, samples int) {
	scale := firstScale
	if p.secondsPerRay > 0 {
		affordable := math.Sqrt(p.draftBudget.Seconds() / p.secondsPerSample(fullSize))
		scale = math.Floor(scaleSteps*affordable) / scaleSteps
	}
	if scale >= 1 {
		return fullSize, p.samples(fullSize, maxSamples)
	}
	return scaled(fullSize, max(scale, smallestScale)), 1
}

// samples returns how many samples one frame of size should take, from 1 to maxSamples.
func (p *pacer) samples(size image.Point, maxSamples int) int {
	if p.secondsPerRay == 0 {
		return 1
	}
	affordable := sampleBudget.Seconds() / p.secondsPerSample(size)
	return max(int(min(affordable, float64(maxSamples))), 1)
}

// secondsPerSample returns the time for one ray through each pixel of a picture.
func (p *pacer) secondsPerSample(size image.Point) float64 {
	return p.secondsPerRay * float64(size.X) * float64(size.Y)
}

// scaled returns size times scale, but at least one pixel each way.
func scaled(size image.Point, scale float64) image.Point {
	width := int(float64(size.X) * scale)
	height := int(float64(size.Y) * scale)
	return image.Pt(max(width, 1), max(height, 1))
}
