package dev.crowfoot.server.client;

import dev.crowfoot.Column;
import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.server.internal.protocol.PayloadReader;
import dev.crowfoot.server.internal.protocol.ValueReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** All that the server has said so far about one request. A NUMERIC cell is its text. */
public final class Reply {
  public final List<List<Object>> rows = new ArrayList<>();

  /** The statements of a script before its last. */
  public final List<Reply> parts = new ArrayList<>();

  public List<Column> columns;
  public List<Column> parameters;
  public List<Long> counts = List.of();
  public List<String> warnings;
  public long rowBytes;
  public boolean ended;

  public ErrorCode code = ErrorCode.OK;
  public int flags;
  public String sqlState = "";
  public String message = "";

  public int version;
  public int dialect;
  public int kind;

  /** The update count of Done, or the mutation count of CommitResult. */
  public long count = -1;

  public Instant readTimestamp;
  public Instant commitTimestamp;

  public boolean isFatal() {
    return (flags & Frames.FATAL) != 0;
  }

  /** Returns this, or throws its error. */
  public Reply orThrow() {
    if (code == ErrorCode.OK) {
      return this;
    }
    SpannerException error = new SpannerException(code, message);
    throw (flags & Frames.COMMIT_UNKNOWN) != 0 ? new CommitUnknownException(error) : error;
  }

  void add(int type, byte[] payload) {
    if (ended) {
      throw new AssertionError("A frame of type " + type + " followed the final reply");
    }
    if (type == Frames.PART_DONE) {
      Reply part = new Reply();
      part.rows.addAll(rows);
      part.add(Frames.DONE, payload);
      parts.add(part);
      rows.clear();
      return;
    }
    PayloadReader in = new PayloadReader(payload, bytes -> {});
    ValueReader values = new ValueReader(in);
    ended = type != Frames.COLUMNS && type != Frames.ROWS;
    switch (type) {
      case Frames.STATUS -> {
        code = ErrorCode.of(in.u8());
        flags = in.u8();
        sqlState = in.string();
        message = in.string();
        counts = in.list(in::i64);
      }
      case Frames.READY -> {
        version = in.u16();
        dialect = in.u8();
        warnings = in.list(in::string);
      }
      case Frames.COLUMNS -> columns = values.columns();
      case Frames.ROWS -> {
        rowBytes += payload.length;
        rows.addAll(in.list(() -> row(values)));
      }
      case Frames.DONE -> {
        kind = in.u8();
        count = in.i64();
        readTimestamp = (Instant) values.cell(Type.TIMESTAMP);
        commitTimestamp = (Instant) values.cell(Type.TIMESTAMP);
      }
      case Frames.BATCH_RESULT -> {
        counts = in.list(in::i64);
        commitTimestamp = (Instant) values.cell(Type.TIMESTAMP);
      }
      case Frames.COMMIT_RESULT -> {
        commitTimestamp = (Instant) values.cell(Type.TIMESTAMP);
        count = in.i64();
      }
      case Frames.DESCRIPTION -> {
        kind = in.u8();
        parameters = values.columns();
        columns = values.columns();
      }
      default -> throw new AssertionError("There is no reply of type " + type);
    }
    in.end();
  }

  private List<Object> row(ValueReader values) {
    List<Object> row = new ArrayList<>();
    columns.forEach(column -> row.add(values.cell(column.type())));
    return row;
  }

  @Override
  public String toString() {
    return code + " " + message + ", " + rows.size() + " rows";
  }
}
