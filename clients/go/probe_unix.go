//go:build unix

package crowfoot

import "syscall"

// isSilent reports whether an idle socket has nothing to read. All that a server says unasked is
// that it is going away.
func (s *socket) isSilent() bool {
	raw, err := s.network.(syscall.Conn).SyscallConn()
	if err != nil {
		return false
	}
	var readErr error
	err = raw.Read(func(fd uintptr) bool {
		var one [1]byte
		_, readErr = syscall.Read(int(fd), one[:])
		return true
	})
	return err == nil && (readErr == syscall.EAGAIN || readErr == syscall.EINTR)
}
