package crowfoot

import (
	"context"
	"encoding/binary"
	"net"
	"sync"
	"time"
)

const (
	minReadBuffer = 4 << 10
	maxIdleBuffer = 256 << 10
)

// answerGrace is how long the server has to answer a Cancel before the socket is given up.
var answerGrace = 15 * time.Second

type frame struct {
	frameType byte
	id        uint32
	payload   []byte
}

// socket moves frames on the caller's goroutine. Only a cancel comes from another.
type socket struct {
	network net.Conn
	writing sync.Mutex
	out     encoder

	in         []byte
	head, tail int
}

// watch is the link from a context to the Cancel of one request.
type watch struct {
	stop     func() bool
	finished *sync.WaitGroup
}

// watch sends Cancel for a request when ctx ends. It takes no goroutine until then.
func (s *socket) watch(ctx context.Context, id uint32) watch {
	if ctx.Done() == nil {
		return watch{}
	}
	finished := new(sync.WaitGroup)
	finished.Add(1)
	return watch{finished: finished, stop: context.AfterFunc(ctx, func() {
		defer finished.Done()
		s.network.SetDeadline(time.Now().Add(answerGrace))
		s.signal(frameCancel, id, nil)
	})}
}

// unwatch ends a watch. If that has fired, its Cancel is out before any later request.
func (s *socket) unwatch(w watch) {
	if w.stop != nil && !w.stop() {
		w.finished.Wait()
		s.network.SetDeadline(time.Time{})
	}
}

// flush sends the encoded frames in one write, and watches ctx for the last of them. If it fails,
// that frame did not arrive whole, so it never runs.
func (s *socket) flush(ctx context.Context, id uint32) (watch, error) {
	// Locked first, so that the Cancel cannot overtake its request.
	s.writing.Lock()
	w := s.watch(ctx, id)
	n, err := s.network.Write(s.out.buf)
	s.writing.Unlock()
	if n == len(s.out.buf) {
		err = nil
	}
	s.out.buf = s.out.buf[:0]
	if cap(s.out.buf) > maxIdleBuffer {
		s.out.buf = nil
	}
	return w, err
}

// signal sends a frame that names a request. If the socket is broken, the next read says so.
func (s *socket) signal(frameType byte, id uint32, payload []byte) {
	e := encoder{buf: make([]byte, 0, headerSize+len(payload))}
	e.u8(frameType)
	e.u32(id)
	e.bytes(payload)
	s.writing.Lock()
	defer s.writing.Unlock()
	s.network.Write(e.buf)
}

// hasFrame reports whether read would return without a system call.
func (s *socket) hasFrame() bool {
	have := s.tail - s.head
	return have >= headerSize &&
		uint64(have-headerSize) >= uint64(binary.LittleEndian.Uint32(s.in[s.head+5:]))
}

// read returns the next frame. Its payload is valid until the next call.
func (s *socket) read() (frame, error) {
	for !s.hasFrame() {
		if err := s.fill(); err != nil {
			return frame{}, err
		}
	}
	header := s.in[s.head:]
	size := headerSize + int(binary.LittleEndian.Uint32(header[5:]))
	s.head += size
	return frame{header[0], binary.LittleEndian.Uint32(header[1:]), header[headerSize:size]}, nil
}

// fill reads once. The buffer grows with what has arrived, never with what a header promises.
func (s *socket) fill() error {
	unread := s.in[s.head:s.tail]
	wasFull := s.tail == len(s.in)
	switch {
	case wasFull && (len(s.in) < maxIdleBuffer || s.head == 0):
		s.in = make([]byte, max(minReadBuffer, 2*len(s.in)))
		s.head, s.tail = 0, copy(s.in, unread)
	case wasFull || len(unread) == 0:
		s.head, s.tail = 0, copy(s.in, unread)
	}
	n, err := s.network.Read(s.in[s.tail:])
	s.tail += n
	if n > 0 {
		return nil
	}
	return err
}

// trim lets go of a buffer that a very large row has left behind.
func (s *socket) trim() {
	if len(s.in) > maxIdleBuffer && s.head == s.tail {
		s.in, s.head, s.tail = nil, 0, 0
	}
}
