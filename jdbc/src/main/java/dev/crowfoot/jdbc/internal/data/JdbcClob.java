package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Text in memory. Changing it changes nothing in the database. */
public final class JdbcClob implements NClob {
  private @Nullable StringBuilder content;

  /** Starts with {@code text}. */
  public JdbcClob(String text) {
    content = new StringBuilder(text);
  }

  private StringBuilder text() throws SQLException {
    if (content == null) {
      throw SqlErrors.closed("Clob");
    }
    return content;
  }

  @Override
  public long length() throws SQLException {
    return text().length();
  }

  @Override
  public String getSubString(long position, int count) throws SQLException {
    int from = Positions.offset(position, length());
    return text().substring(from, Positions.endAtMost(from, count, length()));
  }

  @Override
  public Reader getCharacterStream() throws SQLException {
    return new StringReader(text().toString());
  }

  @Override
  public Reader getCharacterStream(long position, long count) throws SQLException {
    int from = Positions.offset(position, length());
    return new StringReader(text().substring(from, Positions.end(from, count, length())));
  }

  @Override
  public InputStream getAsciiStream() throws SQLException {
    return new ByteArrayInputStream(text().toString().getBytes(StandardCharsets.US_ASCII));
  }

  @Override
  public long position(String pattern, long start) throws SQLException {
    int from = Positions.offset(Math.min(start, length() + 1), length());
    int found = text().indexOf(SqlErrors.checkNotNull(pattern, "pattern"), from);
    return found < 0 ? -1 : found + 1L;
  }

  @Override
  public long position(Clob pattern, long start) throws SQLException {
    int size = Numbers.asInt(SqlErrors.checkNotNull(pattern, "pattern").length());
    return position(pattern.getSubString(1, size), start);
  }

  @Override
  public int setString(long position, String source) throws SQLException {
    return setString(position, source, 0, SqlErrors.checkNotNull(source, "text").length());
  }

  @Override
  public int setString(long position, String source, int offset, int count) throws SQLException {
    int to = Positions.offset(position, length());
    int end = Positions.end(offset, count, SqlErrors.checkNotNull(source, "text").length());
    text().replace(to, Positions.endAtMost(to, count, length()), source.substring(offset, end));
    return count;
  }

  @Override
  public OutputStream setAsciiStream(long position) throws SQLException {
    Writer writer = setCharacterStream(position);
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        writer.write(value & 0xff);
      }

      @Override
      public void write(byte[] source, int offset, int count) throws IOException {
        writer.write(new String(source, offset, count, StandardCharsets.ISO_8859_1));
      }
    };
  }

  @Override
  public Writer setCharacterStream(long position) throws SQLException {
    Positions.offset(position, length());
    return new Writer() {
      private long next = position;

      @Override
      public void write(char[] source, int offset, int count) throws IOException {
        try {
          next += setString(next, new String(source, offset, count));
        } catch (SQLException e) {
          throw new IOException(e);
        }
      }

      @Override
      public void flush() {}

      @Override
      public void close() {}
    };
  }

  @Override
  public void truncate(long newLength) throws SQLException {
    text().setLength(Positions.end(0, newLength, length()));
  }

  @Override
  public void free() {
    content = null;
  }
}
