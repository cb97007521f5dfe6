package dev.crowfoot.reliability;

import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.reliability.Frames.Frame;
import dev.crowfoot.reliability.Frames.Payload;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;

/** A client of the socket protocol. Closing it drops the socket, as a process that dies does. */
final class SocketClient implements Client {
  private static final int STARTUP = 0x01;
  private static final int EXECUTE = 0x02;
  private static final int EXECUTE_BATCH = 0x04;
  private static final int BEGIN = 0x05;
  private static final int COMMIT = 0x06;
  private static final int ROLLBACK = 0x07;
  private static final int MUTATE = 0x08;
  private static final int CANCEL = 0x10;
  private static final int CLOSE_RESULT = 0x11;
  private static final int CREDIT = 0x12;
  private static final int STATUS = 0x80;
  private static final int ROWS = 0x83;
  private static final int MAY_FAIL = 0x01;
  private static final int COMMIT_UNKNOWN = 0x02;

  private final Frames frames;
  private final Random random;
  private final AtomicInteger lastId = new AtomicInteger();
  private volatile boolean closed;
  private boolean inTransaction;

  SocketClient(int port, String token, long seed) {
    this.random = new Random(seed);
    try {
      frames = new Frames(port);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    receive(request(STARTUP, new Payload().u8(1).u8(0).string("").string(token)), false);
  }

  @Override
  public Cursor query(Sql sql) {
    // One byte of credit buys one frame, so the result stays open on the server.
    int id = request(EXECUTE, new Payload().u8(MAY_FAIL).u32(1).statement(sql));
    Frame columns = receive(id, false);
    List<Byte> types = new ArrayList<>();
    for (int count = columns.payload().getInt(); count > 0; count--) {
      columns.string();
      types.add(columns.payload().get());
    }
    return new OpenResult(id, types);
  }

  @Override
  public long update(Sql sql) {
    return count(receive(execute(MAY_FAIL, sql), !inTransaction));
  }

  @Override
  public long[] batch(List<Sql> statements) {
    Payload payload = new Payload().u8(MAY_FAIL).u32(statements.size());
    statements.forEach(payload::statement);
    ByteBuffer counts = receive(request(EXECUTE_BATCH, payload), !inTransaction).payload();
    return LongStream.range(0, counts.getInt()).map(index -> counts.getLong()).toArray();
  }

  @Override
  public void write(List<Put> puts) {
    Payload payload = new Payload().u8(MAY_FAIL).u32(puts.size());
    for (Put put : puts) {
      payload.u8(put.insert() ? 1 : 2).string(put.table()).u32(put.columns().size());
      put.columns().forEach(payload::string);
      payload.u32(1).u32(put.values().size());
      put.values().forEach(payload::int64);
    }
    receive(request(MUTATE, payload), !inTransaction);
  }

  @Override
  public void begin(boolean readOnly) {
    inTransaction = true;
    receive(
        request(BEGIN, new Payload().u32(1).string("readonly").string(String.valueOf(readOnly))),
        false);
  }

  @Override
  public void commit() {
    inTransaction = false;
    receive(request(COMMIT, new Payload()), true);
  }

  @Override
  public void rollback() {
    if (inTransaction) {
      inTransaction = false;
      receive(request(ROLLBACK, new Payload()), false);
    }
  }

  @Override
  public long[] updateAndCommit(boolean begin, List<Sql> updates) {
    inTransaction = false;
    int beginId = begin ? request(BEGIN, new Payload().u32(0)) : 0;
    List<Integer> ids = updates.stream().map(sql -> execute(0, sql)).toList();
    int commitId = request(COMMIT, new Payload());
    boolean begun = !begin || error(next(beginId, true)) == null;
    List<Frame> replies = ids.stream().map(id -> next(id, true)).toList();
    receive(commitId, true);
    if (!begun || replies.stream().anyMatch(reply -> error(reply) != null)) {
      throw new AssertionError("The commit succeeded behind a failure.");
    }
    return replies.stream().mapToLong(SocketClient::count).toArray();
  }

  /** Cancels one of the latest requests, which may be queued, running or long over. */
  @Override
  public void cancel() {
    send(
        CANCEL,
        Math.max(1, lastId.get() - (random.nextBoolean() ? 0 : random.nextInt(4))),
        new Payload());
  }

  @Override
  public void close() {
    closed = true;
    try {
      frames.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int execute(int flags, Sql sql) {
    return request(EXECUTE, new Payload().u8(flags).u32(1).statement(sql));
  }

  private int request(int type, Payload payload) {
    int id = lastId.incrementAndGet();
    send(type, id, payload);
    return id;
  }

  /** A broken socket is reported by the read that follows, which knows what was at stake. */
  private void send(int type, int id, Payload payload) {
    try {
      frames.send(type, id, payload);
    } catch (IOException e) {
      requireClosed(e);
    }
  }

  private Frame next(int id, boolean mayCommit) {
    try {
      return frames.receive(id);
    } catch (IOException e) {
      requireClosed(e);
      SpannerException error =
          new SpannerException(ErrorCode.CANCELLED, "The socket was closed.", e);
      throw mayCommit ? new CommitUnknownException(error) : error;
    }
  }

  private Frame receive(int id, boolean mayCommit) {
    Frame frame = next(id, mayCommit);
    SpannerException error = error(frame);
    if (error != null) {
      throw error;
    }
    return frame;
  }

  private void requireClosed(IOException e) {
    if (!closed) {
      throw new AssertionError("The server dropped the socket.", e);
    }
  }

  private static SpannerException error(Frame frame) {
    if (frame.type() != STATUS || frame.payload().get(0) == 0) {
      return null;
    }
    frame.payload().position(2);
    frame.string();
    SpannerException error =
        new SpannerException(ErrorCode.of(frame.payload().get(0)), frame.string(), null);
    return (frame.payload().get(1) & COMMIT_UNKNOWN) != 0
        ? new CommitUnknownException(error)
        : error;
  }

  private static long count(Frame done) {
    return done.payload().getLong(1);
  }

  private final class OpenResult implements Cursor {
    private final int id;
    private final List<Byte> types;
    private final Deque<List<String>> rows = new ArrayDeque<>();
    private int owed;
    private boolean ended;

    OpenResult(int id, List<Byte> types) {
      this.id = id;
      this.types = types;
    }

    @Override
    public List<String> next() {
      while (rows.isEmpty() && !ended) {
        if (owed > 0) {
          send(CREDIT, id, new Payload().u32(owed));
        }
        ended = true;
        Frame frame = receive(id, false);
        if (frame.type() == ROWS) {
          ended = false;
          owed = frame.payload().remaining();
          for (int count = frame.payload().getInt(); count > 0; count--) {
            rows.add(types.stream().map(type -> cell(frame, type)).toList());
          }
        }
      }
      return rows.poll();
    }

    @Override
    public void close() {
      if (!ended) {
        send(CLOSE_RESULT, id, new Payload());
      }
      while (!ended) {
        ended = SocketClient.this.next(id, false).type() != ROWS;
      }
    }

    private static String cell(Frame frame, byte type) {
      if (frame.payload().get() == 0) {
        return "null";
      }
      return switch (type) {
        case 0x02 -> Long.toString(frame.payload().getLong());
        case 0x03 -> Double.toString(frame.payload().getDouble());
        default -> frame.string();
      };
    }
  }
}
