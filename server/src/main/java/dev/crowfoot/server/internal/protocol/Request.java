package dev.crowfoot.server.internal.protocol;

import dev.crowfoot.Mutation;
import dev.crowfoot.Option;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import java.util.List;

/** A request after Startup, in the core's terms. */
public sealed interface Request {
  /** Returns whether its failure leaves the transaction usable. */
  default boolean mayFail() {
    return false;
  }

  /** Runs one statement. */
  record Execute(boolean mayFail, boolean discardRows, long credit, Statement statement)
      implements Request {}

  /** Runs two or more statements that came as one string. */
  record Script(boolean mayFail, boolean discardRows, long credit, List<Statement> statements)
      implements Request {}

  /** Plans one statement. */
  record Describe(boolean mayFail, Statement statement) implements Request {}

  /** Runs statements in one call. */
  record ExecuteBatch(boolean mayFail, List<Statement> statements) implements Request {}

  /** Opens a transaction. */
  record Begin(List<Option<?>> options) implements Request {}

  /** Buffers or commits mutations. */
  record Mutate(boolean mayFail, List<Mutation> mutations) implements Request {}

  /** One that will not run. If it would have opened a transaction, what follows must not either. */
  record Refused(boolean mayFail, boolean opensUnit, SpannerException reason) implements Request {}

  /** Those that have no payload. */
  enum Plain implements Request {
    COMMIT,
    ROLLBACK,
    RESET,
    PING,
    CLOSE
  }
}
