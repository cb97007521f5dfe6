package dev.crowfoot.internal.session;

import com.google.spanner.v1.BatchCreateSessionsRequest;
import com.google.spanner.v1.BatchCreateSessionsResponse;
import com.google.spanner.v1.CreateSessionRequest;
import com.google.spanner.v1.DeleteSessionRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.Session;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.concurrent.Cancellable;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.concurrent.SerialContext;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.rpc.Failures;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.rpc.Route;
import dev.crowfoot.internal.rpc.Rpc;
import dev.crowfoot.internal.rpc.UnaryCall;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The calls that make, ping and delete sessions. They belong to the database, not to the caller who
 * happened to need them, so they have a context of their own, in which every method is called.
 */
final class SessionCalls {
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(3);

  /** A session that the server has made, on the channel that asked for it. */
  record Created(String name, boolean multiplexed, int channel) {}

  private final Rpc rpc;
  private final DatabaseOptions options;
  private final Scope scope;
  private final Set<UnaryCall> underWay = new HashSet<>();
  private boolean databaseSeen;
  private @Nullable CompletableFuture<Void> closed;

  SessionCalls(Rpc rpc, DatabaseOptions options, SerialContext context, Scheduler scheduler) {
    this.rpc = rpc;
    this.options = options;
    this.scope = new Scope(context, scheduler);
  }

  /** Asks for a multiplexed session. The server may answer with a regular one. */
  CompletableFuture<Created> createMultiplexed() {
    WireWriter request = new WireWriter();
    request.string(CreateSessionRequest.DATABASE_FIELD_NUMBER, rpc.databaseName());
    writeTemplate(request, CreateSessionRequest.SESSION_FIELD_NUMBER, true);
    int channel = rpc.chooseChannel();
    return create(Method.CREATE_SESSION, request.toByteArray(), channel)
        .thenApply(reply -> readSession(new WireReader(reply), channel));
  }

  /** Makes at least one regular session, and at most {@code count}. */
  CompletableFuture<List<Created>> createRegular(int count) {
    WireWriter request = new WireWriter();
    request.string(BatchCreateSessionsRequest.DATABASE_FIELD_NUMBER, rpc.databaseName());
    writeTemplate(request, BatchCreateSessionsRequest.SESSION_TEMPLATE_FIELD_NUMBER, false);
    request.varint(BatchCreateSessionsRequest.SESSION_COUNT_FIELD_NUMBER, count);
    int channel = rpc.chooseChannel();
    return create(Method.BATCH_CREATE_SESSIONS, request.toByteArray(), channel)
        .thenApply(reply -> readSessions(new WireReader(reply), channel));
  }

  CompletableFuture<byte[]> ping(RoutedSession session) {
    byte[] request =
        new WireWriter()
            .bytes(ExecuteSqlRequest.SESSION_FIELD_NUMBER, session.utf8())
            .string(ExecuteSqlRequest.SQL_FIELD_NUMBER, "SELECT 1")
            .toByteArray();
    return call(Method.EXECUTE_SQL, session.route(false), request);
  }

  /** Deletes a regular session. If that fails, the server drops it after an idle hour. */
  void delete(RoutedSession session) {
    byte[] request =
        new WireWriter()
            .bytes(DeleteSessionRequest.NAME_FIELD_NUMBER, session.utf8())
            .toByteArray();
    call(
        Method.DELETE_SESSION,
        rpc.route("name", session.name(), false, session.channel()),
        request);
  }

  /**
   * Runs {@code deletions}, and waits a short while for all calls to end. A session that is being
   * made is waited for, so that it can be deleted too.
   */
  CompletableFuture<Void> close(Runnable deletions) {
    CompletableFuture<Void> ended = new CompletableFuture<>();
    closed = ended;
    List.copyOf(underWay).forEach(UnaryCall::stopRetrying);
    deletions.run();
    endIfIdle();
    if (!ended.isDone()) {
      Cancellable timer =
          scope
              .scheduler()
              .schedule(CLOSE_TIMEOUT, () -> scope.context().execute(() -> ended.complete(null)));
      ended.thenRun(timer::cancel);
    }
    return ended.thenRun(() -> scope.stop(Failures.closed()));
  }

  private CompletableFuture<byte[]> create(Method method, byte[] request, int channel) {
    Route route = rpc.route("database", rpc.databaseName(), true, channel);
    CompletableFuture<byte[]> reply = call(method, route, request);
    // Only at first: a database that vanishes later must not come back empty in silence.
    if (databaseSeen || !options.get(Settings.AUTO_CONFIG_EMULATOR)) {
      return reply;
    }
    return Futures.recover(
            reply,
            error ->
                error.code() == ErrorCode.NOT_FOUND && closed == null
                    ? EmulatorSetup.createDatabase(rpc, options, scope)
                        .thenCompose(ignored -> call(method, route, request))
                    : CompletableFuture.failedFuture(error))
        .thenApply(
            session -> {
              databaseSeen = true;
              return session;
            });
  }

  private CompletableFuture<byte[]> call(Method method, Route route, byte[] request) {
    UnaryCall call = rpc.unary(method, route, request, scope);
    underWay.add(call);
    return call.start()
        .whenComplete(
            (reply, error) -> {
              underWay.remove(call);
              // Later, since whoever gets this reply may follow it with a deletion.
              scope.context().execute(this::endIfIdle);
            });
  }

  private void endIfIdle() {
    if (closed != null && underWay.isEmpty()) {
      closed.complete(null);
    }
  }

  private void writeTemplate(WireWriter request, int field, boolean multiplexed) {
    int mark = request.begin(field);
    String role = options.get(Settings.DATABASE_ROLE);
    if (!role.isEmpty()) {
      request.string(Session.CREATOR_ROLE_FIELD_NUMBER, role);
    }
    if (multiplexed) {
      request.bool(Session.MULTIPLEXED_FIELD_NUMBER, true);
    }
    request.end(mark);
  }

  private static List<Created> readSessions(WireReader in, int channel) {
    List<Created> sessions = new ArrayList<>();
    while (in.next()) {
      if (in.field() == BatchCreateSessionsResponse.SESSION_FIELD_NUMBER) {
        sessions.add(readSession(in.message(), channel));
      }
    }
    if (sessions.isEmpty()) {
      throw Errors.malformed("BatchCreateSessions returned no session.");
    }
    return sessions;
  }

  private static Created readSession(WireReader in, int channel) {
    String name = "";
    boolean multiplexed = false;
    while (in.next()) {
      if (in.field() == Session.NAME_FIELD_NUMBER) {
        name = in.string();
      } else if (in.field() == Session.MULTIPLEXED_FIELD_NUMBER) {
        multiplexed = in.bool();
      }
    }
    if (name.isEmpty()) {
      throw Errors.malformed("The server made a session that has no name.");
    }
    return new Created(name, multiplexed, channel);
  }
}
