package dev.crowfoot.server.internal.protocol;

import dev.crowfoot.BatchException;
import dev.crowfoot.Column;
import dev.crowfoot.CommitResult;
import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.Description;
import dev.crowfoot.Dialect;
import dev.crowfoot.Result;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.SpannerException;
import dev.crowfoot.StatementKind;
import dev.crowfoot.Type;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Writes every reply but Rows. */
public final class Replies {
  private static final long[] NO_COUNTS = {};

  private Replies() {}

  public static void ok(FrameWriter out, int id) {
    out.begin(Frames.STATUS, id).u8(0).u8(0).string("").string("").i32(0).end();
  }

  public static void error(FrameWriter out, int id, SpannerException error, boolean fatal) {
    // A batch wraps the error of the statement that failed.
    Throwable kind = error instanceof BatchException ? error.getCause() : error;
    int flags =
        (fatal ? Frames.FATAL : 0)
            | (kind instanceof CommitUnknownException ? Frames.COMMIT_UNKNOWN : 0)
            | (kind instanceof ResultChangedException ? Frames.RESULT_CHANGED : 0);
    out.begin(Frames.STATUS, id).u8(error.code().number()).u8(flags);
    out.string(error.sqlState()).string(error.detail());
    counts(out, error instanceof BatchException batch ? batch.counts() : NO_COUNTS);
    out.end();
  }

  public static void ready(FrameWriter out, int id, Dialect dialect, List<String> warnings) {
    out.begin(Frames.READY, id).u16(Frames.VERSION).u8(dialect == Dialect.POSTGRESQL ? 2 : 1);
    out.i32(warnings.size());
    for (String warning : warnings) {
      out.string(warning);
    }
    out.end();
  }

  public static void columns(FrameWriter out, int id, List<Column> columns) {
    ValueWriter.columns(out.begin(Frames.COLUMNS, id), columns);
    out.end();
  }

  public static void done(FrameWriter out, int id, Result<?> result) {
    outcome(out.begin(Frames.DONE, id), result);
  }

  public static void partDone(FrameWriter out, int id, Result<?> result) {
    outcome(out.begin(Frames.PART_DONE, id), result);
  }

  private static void outcome(FrameWriter out, Result<?> result) {
    out.u8(number(result.kind())).i64(result.updateCount().orElse(-1));
    timestamp(out, result.readTimestamp());
    timestamp(out, result.commit().timestamp()).end();
  }

  public static void batchResult(FrameWriter out, int id, long[] counts, CommitResult commit) {
    counts(out.begin(Frames.BATCH_RESULT, id), counts);
    timestamp(out, commit.timestamp()).end();
  }

  public static void commitResult(FrameWriter out, int id, CommitResult commit) {
    timestamp(out.begin(Frames.COMMIT_RESULT, id), commit.timestamp());
    out.i64(commit.mutationCount().orElse(-1)).end();
  }

  public static void description(FrameWriter out, int id, Description description) {
    out.begin(Frames.DESCRIPTION, id).u8(number(description.kind()));
    ValueWriter.columns(out, description.parameters());
    ValueWriter.columns(out, description.columns());
    out.end();
  }

  private static FrameWriter timestamp(FrameWriter out, Optional<Instant> timestamp) {
    return ValueWriter.cell(out, Type.TIMESTAMP, timestamp.orElse(null));
  }

  private static void counts(FrameWriter out, long[] counts) {
    out.i32(counts.length);
    for (long count : counts) {
      out.i64(count);
    }
  }

  private static int number(StatementKind kind) {
    return switch (kind) {
      case QUERY -> 1;
      case DML -> 2;
      case DML_RETURNING -> 3;
      case DDL -> 4;
      case CLIENT -> 5;
    };
  }
}
