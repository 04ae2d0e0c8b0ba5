package vk

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// preferredKinds lists the kinds of device, the best first.
var preferredKinds = []Kind{Discrete, Integrated, Virtual, CPU, Other}

// smallestModelNumber is where a number in a request stops being an index: "4090" is a name.
const smallestModelNumber = 100

// choose returns the best usable device that matches request, a part of a name or an index.
func choose(found []*physicalDevice, request string) (*physicalDevice, error) {
	var best *physicalDevice
	for _, p := range found {
		if p.Unusable != "" || !p.matches(request) {
			continue
		}
		if best == nil || p.Kind.isBetterThan(best.Kind) {
			best = p
		}
	}
	if best == nil {
		return nil, fmt.Errorf("%w matches %q: the devices are %s", ErrNoDevice, request, listDevices(found))
	}
	return best, nil
}

func (p *physicalDevice) matches(request string) bool {
	index, err := strconv.Atoi(request)
	if err != nil || index >= smallestModelNumber {
		return strings.Contains(strings.ToLower(p.Name), strings.ToLower(request))
	}
	return p.Index == index
}

func (k Kind) isBetterThan(other Kind) bool {
	return slices.Index(preferredKinds, k) < slices.Index(preferredKinds, other)
}

func listDevices(found []*physicalDevice) string {
	entries := make([]string, len(found))
	for i, p := range found {
		entries[i] = fmt.Sprintf("%d %q", p.Index, p.Name)
		if p.Unusable != "" {
			entries[i] += " (" + p.Unusable + ")"
		}
	}
	return strings.Join(entries, ", ")
}
