package dev.crowfoot.server.client;

import dev.crowfoot.Type;
import dev.crowfoot.server.internal.protocol.FrameWriter;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.server.internal.protocol.ValueWriter;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A plain client for tests. Each request method queues a frame and returns its id, and {@link
 * #await} sends what is queued, so requests are pipelined unless the caller waits. {@link #signal}
 * and {@link #close} may be called from another thread. A broken socket is an {@link
 * UncheckedIOException}.
 */
public final class SocketClient implements AutoCloseable {
  public static final int CREDIT = 1 << 20;

  /** A parameter or cell whose Java class does not say its type. */
  public record Typed(Type type, Object value) {}

  private final SocketChannel channel;
  private final FrameWriter queued = new FrameWriter();
  private final Map<Integer, Reply> replies = new HashMap<>();
  private Reply fatal;
  private int lastId;

  private SocketClient(SocketAddress address) {
    try {
      channel = SocketChannel.open(address);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Opens a socket and sends nothing. */
  public static SocketClient open(String address) {
    if (address.startsWith("unix:")) {
      return new SocketClient(UnixDomainSocketAddress.of(address.substring("unix:".length())));
    }
    String[] parts = address.split(":");
    return new SocketClient(new InetSocketAddress(parts[1], Integer.parseInt(parts[2])));
  }

  /** Opens a socket and completes Startup. */
  public static SocketClient connect(String address, String connectionString, String token) {
    SocketClient client = open(address);
    try {
      client.await(client.startup(connectionString, token)).orThrow();
      return client;
    } catch (RuntimeException e) {
      client.close();
      throw e;
    }
  }

  public int startup(String connectionString, String token) {
    return request(Frames.STARTUP, out -> out.u16(1).string(connectionString).string(token));
  }

  /** Queues a request with any payload. */
  public int request(int type, Consumer<FrameWriter> payload) {
    payload.accept(queued.begin(type, ++lastId));
    queued.end();
    return lastId;
  }

  /** Queues Commit, Rollback, Reset, Ping or Close. */
  public int request(int type) {
    return request(type, out -> {});
  }

  /** Queues a statement whose failure dooms the transaction. */
  public int execute(String sql, Object... parameters) {
    return execute(0, CREDIT, sql, parameters);
  }

  public int execute(int flags, int credit, String sql, Object... parameters) {
    return request(Frames.EXECUTE, out -> statement(out.u8(flags).i32(credit), sql, parameters));
  }

  /** Queues Begin, with options as name, value, name, value. */
  public int begin(String... options) {
    return request(Frames.BEGIN, out -> options(out, options));
  }

  public int batch(int flags, String... statements) {
    return request(
        Frames.EXECUTE_BATCH,
        out -> {
          out.u8(flags).i32(statements.length);
          for (String sql : statements) {
            statement(out, sql);
          }
        });
  }

  /** Queues a mutation of one row. The kinds are 1 insert, 2 update, 3 either and 4 replace. */
  public int mutate(int kind, String table, List<String> columns, Object... row) {
    return request(
        Frames.MUTATE,
        out -> {
          out.u8(0).i32(1).u8(kind).string(table).i32(columns.size());
          columns.forEach(out::string);
          out.i32(1).i32(row.length);
          for (Object cell : row) {
            value(out, cell);
          }
        });
  }

  /** Runs a statement that may fail, waits for it, and throws its error. */
  public Reply run(String sql, Object... parameters) {
    return await(execute(Frames.MAY_FAIL, CREDIT, sql, parameters)).orThrow();
  }

  /** Sends Cancel or CloseResult at once. */
  public void signal(int type, int id) {
    FrameWriter out = new FrameWriter();
    out.begin(type, id).end();
    write(out.array(), out.size());
  }

  public void credit(int id, int bytes) {
    queued.begin(Frames.CREDIT, id).i32(bytes).end();
    flush();
  }

  public void flush() {
    int size = queued.size();
    queued.truncate(0);
    write(queued.array(), size);
  }

  /** Sends any bytes. */
  public synchronized void write(byte[] bytes, int length) {
    try {
      for (ByteBuffer rest = ByteBuffer.wrap(bytes, 0, length); rest.hasRemaining(); ) {
        channel.write(rest);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads up to a request's final reply, or to a fatal Status, and gives its rows credit. */
  public Reply await(int id) {
    long credited = 0;
    while (true) {
      long seen = credited;
      Reply reply = await(id, sofar -> sofar.rowBytes > seen);
      if (reply.ended) {
        replies.remove(id);
        return reply;
      }
      credit(id, (int) (reply.rowBytes - credited));
      credited = reply.rowBytes;
    }
  }

  /** Reads until {@code enough} holds or the request has ended, and gives no credit. */
  public Reply await(int id, Predicate<Reply> enough) {
    flush();
    Reply reply = received(id);
    while (!reply.ended && !enough.test(reply)) {
      if (fatal != null) {
        return fatal;
      }
      readFrame();
    }
    return reply;
  }

  /** Returns what has been read for a request, without reading more. */
  public Reply received(int id) {
    return replies.computeIfAbsent(id, none -> new Reply());
  }

  /** Reads up to a fatal Status. */
  public Reply awaitFatal() {
    flush();
    while (fatal == null) {
      readFrame();
    }
    return fatal;
  }

  /** Returns whether the next thing on the socket is its end. */
  public boolean isAtEnd() {
    try {
      return channel.read(ByteBuffer.allocate(1)) < 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void shutdownOutput() throws IOException {
    channel.shutdownOutput();
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a statement with positional parameters and no options. */
  public static void statement(FrameWriter out, String sql, Object... parameters) {
    out.string(sql).i32(parameters.length);
    for (Object parameter : parameters) {
      value(out.string(""), parameter);
    }
    options(out);
  }

  public static void options(FrameWriter out, String... namesAndValues) {
    out.i32(namesAndValues.length / 2);
    for (String text : namesAndValues) {
      out.string(text);
    }
  }

  /** Writes a {@link Typed}, a String, an integer, or null. */
  public static void value(FrameWriter out, Object value) {
    Typed typed;
    if (value instanceof Typed given) {
      typed = given;
    } else if (value instanceof Long || value instanceof Integer) {
      typed = new Typed(Type.INT64, ((Number) value).longValue());
    } else {
      typed = new Typed(value == null ? Type.UNKNOWN : Type.STRING, (String) value);
    }
    ValueWriter.type(out, typed.type());
    ValueWriter.cell(out, typed.type(), typed.value());
  }

  private void readFrame() {
    ByteBuffer header = read(Frames.HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    Reply reply = received(header.getInt(1));
    reply.add(header.get(0) & 0xFF, read(header.getInt(5)).array());
    if (reply.isFatal()) {
      fatal = reply;
    }
  }

  private ByteBuffer read(int length) {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    try {
      while (bytes.hasRemaining()) {
        if (channel.read(bytes) < 0) {
          throw new EOFException("The server closed the socket");
        }
      }
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
