//go:build !linux && !darwin && !windows

package machine

func memory() int64                 { return 0 }
func freeDisk(string) (int64, bool) { return 0, false }
