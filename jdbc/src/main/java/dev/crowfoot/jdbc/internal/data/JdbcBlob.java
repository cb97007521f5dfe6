package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;

/** Bytes in memory. Changing them changes nothing in the database. */
public final class JdbcBlob implements Blob {
  private byte[] bytes;
  private int length;
  private boolean freed;

  /** Takes over {@code bytes}. */
  public JdbcBlob(byte[] bytes) {
    this.bytes = bytes;
    this.length = bytes.length;
  }

  @Override
  public long length() throws SQLException {
    if (freed) {
      throw SqlErrors.closed("Blob");
    }
    return length;
  }

  @Override
  public byte[] getBytes(long position, int count) throws SQLException {
    int from = Positions.offset(position, length());
    return Arrays.copyOfRange(bytes, from, Positions.endAtMost(from, count, length));
  }

  @Override
  public InputStream getBinaryStream() throws SQLException {
    return getBinaryStream(1, length);
  }

  @Override
  public InputStream getBinaryStream(long position, long count) throws SQLException {
    int from = Positions.offset(position, length());
    return new ByteArrayInputStream(bytes, from, Positions.end(from, count, length) - from);
  }

  @Override
  public long position(byte[] pattern, long start) throws SQLException {
    int size = SqlErrors.checkNotNull(pattern, "pattern").length;
    for (int i = Positions.offset(Math.min(start, length + 1L), length());
        i <= length - size;
        i++) {
      if (Arrays.equals(bytes, i, i + size, pattern, 0, size)) {
        return i + 1L;
      }
    }
    return -1;
  }

  @Override
  public long position(Blob pattern, long start) throws SQLException {
    int size = Numbers.asInt(SqlErrors.checkNotNull(pattern, "pattern").length());
    return position(pattern.getBytes(1, size), start);
  }

  @Override
  public int setBytes(long position, byte[] source) throws SQLException {
    return setBytes(position, source, 0, SqlErrors.checkNotNull(source, "bytes").length);
  }

  @Override
  public int setBytes(long position, byte[] source, int offset, int count) throws SQLException {
    int to = Positions.offset(position, length());
    Positions.end(offset, count, SqlErrors.checkNotNull(source, "bytes").length);
    length = Math.max(length, Numbers.asInt((long) to + count));
    if (length > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length, 2 * bytes.length));
    }
    System.arraycopy(source, offset, bytes, to, count);
    return count;
  }

  @Override
  public OutputStream setBinaryStream(long position) throws SQLException {
    Positions.offset(position, length());
    return new OutputStream() {
      private long next = position;

      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] source, int offset, int count) throws IOException {
        try {
          next += setBytes(next, source, offset, count);
        } catch (SQLException e) {
          throw new IOException(e);
        }
      }
    };
  }

  @Override
  public void truncate(long newLength) throws SQLException {
    length = Positions.end(0, newLength, length());
  }

  @Override
  public void free() {
    freed = true;
    bytes = new byte[0];
    length = 0;
  }
}
