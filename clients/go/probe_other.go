//go:build !unix

package crowfoot

import "time"

// isSilent reports whether an idle socket is still served. With no portable way to read without
// waiting, it asks the server.
func (s *socket) isSilent() bool {
	s.network.SetDeadline(time.Now().Add(answerGrace))
	defer s.network.SetDeadline(time.Time{})
	s.signal(framePing, 1, nil)
	reply, err := s.read()
	return err == nil && reply.id == 1
}
