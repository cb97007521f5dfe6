package crowfoot

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"
)

const (
	startTimeout = time.Minute
	stderrKept   = 4 << 10
)

// processServer serves every DSN of this process that names no socket.
var processServer privateServer

// privateServer starts a server on demand, and another once that one has gone.
type privateServer struct {
	mu      sync.Mutex
	current *serverProcess
}

type serverProcess struct {
	cmd *exec.Cmd
	// lifeline is the server's standard input. The server exits when it closes, which the
	// operating system sees to however this process ends.
	lifeline io.Closer
	stderr   tail

	// ready is closed once either err or the fields after it are set.
	ready          chan struct{}
	err            error
	address, token string

	exited chan struct{}
}

// running returns a server that has said it is ready. If ctx ends first, the start goes on for the
// next caller.
func (s *privateServer) running(ctx context.Context) (*serverProcess, error) {
	process, err := s.currentOrNew()
	if err == nil {
		select {
		case <-process.ready:
		case <-ctx.Done():
			return nil, interrupted(ctx)
		}
		if err = process.err; err == nil {
			return process, nil
		}
		s.retire(process)
	}
	return nil, &Error{Code: CodeUnavailable, SQLState: "08001", Message: "cannot start a server: " + err.Error(), cause: err}
}

func (s *privateServer) currentOrNew() (process *serverProcess, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current == nil || s.current.hasExited() {
		s.current, err = startServer()
	}
	return s.current, err
}

// retire ends a server that is of no more use, unless another caller has already replaced it.
func (s *privateServer) retire(process *serverProcess) {
	s.mu.Lock()
	defer s.mu.Unlock()
	process.lifeline.Close()
	if s.current == process {
		s.current = nil
	}
}

func findCommand() (string, error) {
	name := "crowfoot"
	if runtime.GOOS == "windows" {
		name += ".cmd"
	}
	if home := os.Getenv("CROWFOOT_HOME"); home != "" {
		path := filepath.Join(home, "bin", name)
		if _, err := os.Stat(path); err != nil {
			return "", fmt.Errorf("CROWFOOT_HOME does not hold Crowfoot: %w", err)
		}
		return path, nil
	}
	path, err := exec.LookPath(name)
	if err != nil {
		return "", fmt.Errorf("set CROWFOOT_HOME, put crowfoot on PATH, or give the DSN a socket: %w", err)
	}
	return path, nil
}

func startServer() (*serverProcess, error) {
	path, err := findCommand()
	if err != nil {
		return nil, err
	}
	p := &serverProcess{
		cmd:    exec.Command(path, "serve", "--private"),
		ready:  make(chan struct{}),
		exited: make(chan struct{}),
	}
	if runtime.GOOS == "windows" {
		p.cmd.Args = append(p.cmd.Args, "--tcp", "0")
	}
	p.cmd.Stderr = &p.stderr
	p.cmd.WaitDelay = time.Second
	if p.lifeline, err = p.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	stdout, err := p.cmd.StdoutPipe()
	if err != nil {
		p.lifeline.Close()
		return nil, err
	}
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	go p.supervise(stdout)
	return p, nil
}

func (p *serverProcess) supervise(stdout io.ReadCloser) {
	giveUp := time.AfterFunc(startTimeout, func() {
		p.cmd.Process.Kill()
		stdout.Close()
	})
	isReady := p.readReadyLine(stdout)
	inTime := giveUp.Stop()
	if isReady {
		close(p.ready)
		io.Copy(io.Discard, stdout)
	} else {
		p.lifeline.Close()
	}
	p.cmd.Wait()
	p.removeSocket()
	close(p.exited)
	if !isReady {
		p.err = fmt.Errorf("%s ended with %v: %s", p.cmd.Path, p.cmd.ProcessState, p.stderr.text())
		if !inTime {
			p.err = fmt.Errorf("%s was not ready after %v: %s", p.cmd.Path, startTimeout, p.stderr.text())
		}
		close(p.ready)
	}
}

func (p *serverProcess) readReadyLine(stdout io.Reader) bool {
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if rest, ok := strings.CutPrefix(lines.Text(), "crowfoot ready "); ok {
			p.token, p.address, ok = strings.Cut(rest, " ")
			return ok
		}
	}
	return false
}

// removeSocket tidies up after a server that was killed.
func (p *serverProcess) removeSocket() {
	if path, ok := strings.CutPrefix(p.address, "unix:"); ok && os.Remove(path) == nil {
		os.Remove(filepath.Dir(path))
	}
}

func (p *serverProcess) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// tail keeps the end of what is written to it. It may be read once the process has been awaited.
type tail struct {
	kept []byte
}

func (t *tail) Write(p []byte) (int, error) {
	t.kept = append(t.kept, p...)
	t.kept = t.kept[max(0, len(t.kept)-stderrKept):]
	return len(p), nil
}

func (t *tail) text() string {
	return strings.TrimSpace(string(t.kept))
}
