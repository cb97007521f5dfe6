package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;

/** Reads an argument that was given as a stream, up to its stated length and within a bound. */
public final class Streams {
  /** As a length: read to the end. */
  public static final long ALL = -1;

  /** Spanner's limit for a whole commit, and so far above that for any one value. */
  private static final int MAX_LENGTH = 100 << 20;

  private Streams() {}

  /** Reads {@code length} bytes at most. */
  public static byte[] bytes(InputStream in, long length) throws SQLException {
    try {
      byte[] bytes = in.readNBytes(toRead(length));
      checkLength(bytes.length);
      return bytes;
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** Reads {@code length} ASCII characters at most. */
  public static String ascii(InputStream in, long length) throws SQLException {
    return new String(bytes(in, length), StandardCharsets.US_ASCII);
  }

  /** Reads {@code length} characters at most. */
  public static String text(Reader in, long length) throws SQLException {
    StringBuilder text = new StringBuilder();
    char[] buffer = new char[4096];
    try {
      int left = toRead(length);
      int count;
      while (left > 0 && (count = in.read(buffer, 0, Math.min(buffer.length, left))) >= 0) {
        text.append(buffer, 0, count);
        left -= count;
      }
    } catch (IOException e) {
      throw failed(e);
    }
    checkLength(text.length());
    return text.toString();
  }

  private static int toRead(long length) {
    return length < 0 || length > MAX_LENGTH ? MAX_LENGTH + 1 : (int) length;
  }

  private static void checkLength(int length) throws SQLException {
    if (length > MAX_LENGTH) {
      throw SqlErrors.create("22001", Errors.limit("A stream cannot be longer than 100 MiB"));
    }
  }

  private static SQLException failed(IOException e) {
    return SqlErrors.create(
        "HY000", new SpannerException(ErrorCode.INVALID_ARGUMENT, "Cannot read the stream", e));
  }
}
