//go:build !linux

package machine

func memory() int64                 { return 0 }
func freeDisk(string) (int64, bool) { return 0, false }
