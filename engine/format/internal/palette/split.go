package palette

// box is a cluster of points, and the best place to cut it.
type box struct {
	points []point
	axis   int
	last   int64 // the greatest value on the lower side of the cut
	gain   int64 // about how much squared error the cut takes away; -1 if there is none
}

// split reorders more than [Size] points of different colours into that many clusters.
func split(points []point) {
	boxes := []box{newBox(points)}
	for len(boxes) < Size {
		best := &boxes[0]
		for i := range boxes {
			if boxes[i].gain > best.gain {
				best = &boxes[i]
			}
		}
		low, high := best.cut()
		*best = newBox(low)
		boxes = append(boxes, newBox(high))
	}
	for index, b := range boxes {
		for i := range b.points {
			b.points[i].nearest = uint8(index)
		}
	}
}

func newBox(points []point) box {
	b := box{points: points, gain: -1}
	for axis, weight := range weights {
		var counts [256]int64
		var count, sum, lowCount, lowSum int64
		for _, p := range points {
			counts[p.rgb[axis]] += p.count
			count += p.count
			sum += p.count * p.rgb[axis]
		}
		for value, here := range counts {
			lowCount += here
			lowSum += here * int64(value)
			if here == 0 || lowCount == count {
				continue
			}
			// The means are in sixteenths. With fewer than 2^31 voxels, nothing overflows.
			apart := 16*(sum-lowSum)/(count-lowCount) - 16*lowSum/lowCount
			gain := weight * apart * apart * (1 + lowCount*(count-lowCount)/count)
			if gain > b.gain {
				b.axis = axis
				b.last = int64(value)
				b.gain = gain
			}
		}
	}
	return b
}

func (b *box) cut() (low, high []point) {
	end := 0
	for i, p := range b.points {
		if p.rgb[b.axis] <= b.last {
			b.points[end], b.points[i] = p, b.points[end]
			end++
		}
	}
	return b.points[:end], b.points[end:]
}
