//go:build unix

package crowfoot

import (
	"bufio"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestARunningServerNeedsItsToken(t *testing.T) {
	dsn := testDSN(t, "CROWFOOT_TEST_DSN")
	server := must(processServer.running(context.Background()))
	open := func(token string) *sql.DB {
		db := must(sql.Open("crowfoot", dsn+";socket="+server.address+";socket_token="+token))
		t.Cleanup(func() { db.Close() })
		return db
	}

	check(t, open(server.token).Ping())
	failsWith(t, open("wrong").Ping(), CodeUnauthenticated, "token")
}

func TestNoServerAtTheSocket(t *testing.T) {
	db := must(sql.Open("crowfoot", "socket="+filepath.Join(t.TempDir(), "none")))
	defer db.Close()

	failsWith(t, db.Ping(), CodeUnavailable, "cannot reach the server")
}

func TestAServerThatCannotStartSaysWhy(t *testing.T) {
	var server privateServer
	home := t.TempDir()
	start := func() error {
		_, err := server.running(context.Background())
		return err
	}

	t.Setenv("CROWFOOT_HOME", home)
	failsWith(t, start(), CodeUnavailable, "CROWFOOT_HOME does not hold")

	t.Setenv("CROWFOOT_HOME", "")
	t.Setenv("PATH", home)
	failsWith(t, start(), CodeUnavailable, "put crowfoot on PATH")

	script := "#!/bin/sh\necho 'a banner'\necho \"no java for $*\" >&2\nexit 3\n"
	check(t, os.WriteFile(filepath.Join(home, "crowfoot"), []byte(script), 0o700))
	failsWith(t, start(), CodeUnavailable, "exit status 3: no java for serve --private")
}

func TestAKilledServerFailsItsCallsAndIsReplaced(t *testing.T) {
	db := openDB(t)
	ctx := context.Background()
	tx := must(db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true}))
	rows := must(tx.Query("SELECT k, v FROM endless"))
	writer := must(db.Conn(ctx))
	defer writer.Close()
	check(t, db.Ping()) // Leaves a connection in the pool.
	server := must(processServer.running(ctx))
	writer.Raw(func(driverConn any) error {
		c := driverConn.(*conn)
		c.network = afterWrite{c.network, func() { server.cmd.Process.Kill() }}
		return nil
	})

	_, err := writer.ExecContext(ctx, "DELETE FROM t WHERE TRUE -- never answered")

	equal(t, errors.Is(err, ErrCommitUnknown), true)
	for rows.Next() {
	}
	failsWith(t, rows.Err(), CodeUnavailable, "broke")
	err = tx.Commit()
	equal(t, ErrorCode(err) == CodeUnavailable && !errors.Is(err, ErrCommitUnknown), true)
	<-server.exited
	equal(t, keys(t, db), []int{1})
	awaitRemoval(t, server.address)
}

func TestThePrivateServerEndsWhenItsParentIsKilled(t *testing.T) {
	if os.Getenv("CROWFOOT_TEST_PARENT") != "" {
		fmt.Println(must(processServer.running(context.Background())).address)
		io.Copy(io.Discard, os.Stdin)
		return
	}
	testDSN(t, "CROWFOOT_TEST_DSN")
	parent := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), "CROWFOOT_TEST_PARENT=true")
	defer must(parent.StdinPipe()).Close()
	stdout := must(parent.StdoutPipe())
	check(t, parent.Start())
	address := strings.TrimSpace(must(bufio.NewReader(stdout).ReadString('\n')))
	must(os.Stat(strings.TrimPrefix(address, "unix:")))

	check(t, parent.Process.Kill())
	parent.Wait()

	awaitRemoval(t, address)
}

// awaitRemoval waits for the socket's directory to go, which is the last thing a server does.
func awaitRemoval(t *testing.T, address string) {
	directory := filepath.Dir(strings.TrimPrefix(address, "unix:"))
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(directory); errors.Is(err, os.ErrNotExist) {
			return
		}
	}
	t.Fatal(directory, "is still there")
}

type afterWrite struct {
	net.Conn
	action func()
}

func (c afterWrite) Write(p []byte) (int, error) {
	defer c.action()
	return c.Conn.Write(p)
}
