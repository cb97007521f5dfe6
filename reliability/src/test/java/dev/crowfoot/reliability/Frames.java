package dev.crowfoot.reliability;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;

/** The frames of one socket, written from docs/protocol.md and sharing no code with the server. */
final class Frames {
  /** One reply. */
  record Frame(int type, ByteBuffer payload) {
    String string() {
      byte[] bytes = new byte[payload.getInt()];
      payload.get(bytes);
      return new String(bytes, StandardCharsets.UTF_8);
    }
  }

  /** A request's payload. */
  static final class Payload {
    private final ByteBuffer bytes = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);

    Payload u8(int value) {
      bytes.put((byte) value);
      return this;
    }

    Payload u32(int value) {
      bytes.putInt(value);
      return this;
    }

    Payload string(String text) {
      byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
      bytes.putInt(utf8.length).put(utf8);
      return this;
    }

    Payload int64(long value) {
      u8(0x02).u8(1).bytes.putLong(value);
      return this;
    }

    Payload statement(Sql sql) {
      string(sql.text()).u32(sql.values().size());
      sql.values().forEach(value -> string("").int64(value));
      return u32(0);
    }
  }

  private static final int HEADER_BYTES = 9;

  private final Socket socket;
  private final DataInputStream in;
  private final Map<Integer, Deque<Frame>> setAside = new HashMap<>();
  private final ReentrantLock writing = new ReentrantLock();

  Frames(int port) throws IOException {
    socket = new Socket(InetAddress.getByName("127.0.0.1"), port);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout((int) Round.HANG_LIMIT.toMillis());
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  void send(int type, int id, Payload payload) throws IOException {
    int length = payload.bytes.position();
    ByteBuffer frame = ByteBuffer.allocate(HEADER_BYTES + length).order(ByteOrder.LITTLE_ENDIAN);
    frame.put((byte) type).putInt(id).putInt(length).put(payload.bytes.array(), 0, length);
    writing.lock();
    try {
      socket.getOutputStream().write(frame.array());
    } finally {
      writing.unlock();
    }
  }

  /** Returns a request's next reply, and sets aside those of others. */
  Frame receive(int id) throws IOException {
    while (!setAside.containsKey(id)) {
      ByteBuffer header = read(HEADER_BYTES);
      int type = header.get() & 0xFF;
      int owner = header.getInt();
      Frame frame = new Frame(type, read(header.getInt()));
      if (owner == 0) {
        throw new AssertionError(
            "A fatal status: " + new String(frame.payload().array(), StandardCharsets.UTF_8));
      }
      setAside.computeIfAbsent(owner, key -> new ArrayDeque<>()).add(frame);
    }
    Frame frame = setAside.get(id).remove();
    if (setAside.get(id).isEmpty()) {
      setAside.remove(id);
    }
    return frame;
  }

  void close() throws IOException {
    socket.close();
  }

  private ByteBuffer read(int length) throws IOException {
    byte[] bytes = new byte[length];
    try {
      in.readFully(bytes);
    } catch (SocketTimeoutException e) {
      throw new AssertionError("The server never answered.", e);
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
