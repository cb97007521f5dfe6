package dev.crowfoot.server.internal.net;

import dev.crowfoot.AsyncConnection;
import dev.crowfoot.AsyncRows;
import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.Dialect;
import dev.crowfoot.Option;
import dev.crowfoot.Result;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.connection.AsyncView;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.server.internal.protocol.FrameDecoder.Frame;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.server.internal.protocol.PayloadReader;
import dev.crowfoot.server.internal.protocol.Replies;
import dev.crowfoot.server.internal.protocol.Request;
import dev.crowfoot.server.internal.protocol.RequestReader;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands one socket's requests to its connection, in order and without waiting for their outcomes.
 * It holds them back only until Startup has ended, and while a Commit waits for open results.
 */
final class Dispatcher {
  final Executor loop;
  final Outbox outbox;
  final OpenCalls calls;

  private final ClientSocket socket;
  private final ClientPolicy policy;
  private final AsyncView strict;
  private final AsyncView lenient;
  private final ArrayDeque<Call> waiting = new ArrayDeque<>(2);

  /** The statements with rows since the last transaction began or ended. */
  private final ArrayDeque<Call> resultsOfUnit = new ArrayDeque<>(2);

  private @Nullable Dialect dialect;
  private boolean advancing;
  private boolean stopped;

  Dispatcher(ClientSocket socket, ClientPolicy policy, AsyncView connection) {
    this.socket = socket;
    this.loop = socket.loop;
    this.outbox = socket.outbox;
    this.calls = socket.calls;
    this.policy = policy;
    this.strict = connection;
    this.lenient = connection.mayFail();
  }

  /** Lets requests through. They are decoded only now, because their SQL needs the dialect. */
  void open(Dialect known) {
    dialect = known;
    advance();
  }

  /** Submits nothing more. */
  void stop() {
    stopped = true;
    waiting.clear();
  }

  void add(Call call) {
    if (waiting.size() == Frames.MAX_OPEN_REQUESTS) {
      throw OpenCalls.tooMany();
    }
    if (!stopped) {
      calls.add(call);
      waiting.add(call);
      advance();
    }
  }

  void cancel(Call call) {
    call.cancelled = true;
    if (call.result != null) {
      call.result.cancel();
    } else if (call.work != null) {
      // If this is too late, the work ends with its true outcome.
      call.work.cancel(false);
    } else if (!call.submitted && isCancellable(call.type)) {
      // It keeps its place in the queue, where it will fail the transaction.
      calls.fail(call, OpenCalls.cancelledError());
    }
  }

  /** Submits the requests that need not wait. */
  void advance() {
    if (advancing || dialect == null) {
      return;
    }
    advancing = true;
    try {
      for (Call call; (call = waiting.peek()) != null; ) {
        Request request = call.request == null ? decode(call, dialect) : call.request;
        if (commits(call) && !call.ended && hasRunningResult()) {
          call.request = request;
          break;
        }
        waiting.remove();
        call.request = null;
        submit(call, request);
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      socket.fail(0, e);
    } finally {
      advancing = false;
    }
  }

  private static boolean isCancellable(int type) {
    return switch (type) {
      case Frames.EXECUTE, Frames.DESCRIBE, Frames.EXECUTE_BATCH, Frames.MUTATE, Frames.COMMIT ->
          true;
      default -> false;
    };
  }

  private static boolean commits(Call call) {
    return call.type == Frames.COMMIT
        || (call.sql != null && call.sql.client() instanceof ClientStatement.Commit);
  }

  private static boolean begins(Call call) {
    return call.type == Frames.BEGIN
        || (call.sql != null && call.sql.client() instanceof ClientStatement.Begin);
  }

  /** Returns whether the requests behind this one count on it to keep them out of autocommit. */
  private boolean opensUnit(Call call, Request request) {
    if (request instanceof Request.Execute execute) {
      return ParsedSql.opensUnit(execute.statement().sql(), Objects.requireNonNull(dialect));
    }
    return call.type == Frames.BEGIN
        || (request instanceof Request.Refused refused && refused.opensUnit());
  }

  private boolean hasRunningResult() {
    for (Call call : resultsOfUnit) {
      if (!call.ended && (call.result == null || !call.result.isStarved())) {
        return true;
      }
    }
    return false;
  }

  /** Forgets a statement that has ended, which may be what a Commit was waiting for. */
  void onCallEnded(Call call) {
    resultsOfUnit.remove(call);
    advance();
  }

  private Request decode(Call call, Dialect dialect) {
    Frame frame = Objects.requireNonNull(call.frame);
    call.frame = null;
    PayloadReader in =
        new PayloadReader(
            frame.payload,
            bytes -> {
              socket.memory.take(bytes);
              call.cost += bytes;
            });
    Request request = RequestReader.read(call.type, in, dialect);
    try {
      if (request instanceof Request.Execute execute) {
        call.sql = permitted(execute.statement(), dialect);
      } else if (request instanceof Request.Script script) {
        script.statements().forEach(statement -> permitted(statement, dialect));
      } else if (request instanceof Request.ExecuteBatch batch) {
        batch.statements().forEach(statement -> permitted(statement, dialect));
      } else if (request instanceof Request.Describe describe) {
        permitted(describe.statement(), dialect);
      } else if (request instanceof Request.Begin begin) {
        policy.check(begin.options());
      }
      return request;
    } catch (SpannerException e) {
      return new Request.Refused(request.mayFail(), opensUnit(call, request), e);
    }
  }

  private ParsedSql permitted(Statement statement, Dialect dialect) {
    ParsedSql sql = SqlCache.parse(statement.sql(), dialect);
    policy.check(statement, sql);
    return sql;
  }

  private void submit(Call call, Request request) {
    call.submitted = true;
    if (commits(call) || begins(call) || call.type == Frames.ROLLBACK) {
      resultsOfUnit.clear();
    }
    AsyncView connection = request.mayFail() ? lenient : strict;
    if (call.ended) {
      skipCancelled(call, request);
    } else if (request instanceof Request.Execute execute) {
      execute(call, execute, connection);
    } else if (request instanceof Request.Script script) {
      call.credit += script.credit();
      await(
          call,
          connection.script(script.statements()),
          results -> send(call, results, script.discardRows()));
    } else if (request instanceof Request.Plain plain) {
      submitPlain(call, plain);
    } else if (request instanceof Request.Begin begin) {
      answerOk(call, connection.begin(begin.options().toArray(new Option<?>[0])));
    } else if (request instanceof Request.ExecuteBatch batch) {
      executeBatch(call, batch.statements(), connection);
    } else if (request instanceof Request.Mutate mutate) {
      answerCommit(call, connection.write(mutate.mutations()));
    } else if (request instanceof Request.Describe describe) {
      await(
          call,
          connection.describe(describe.statement()),
          types -> calls.end(call, (out, id) -> Replies.description(out, id, types)));
    } else {
      answerOk(call, refuse((Request.Refused) request));
    }
  }

  private void skipCancelled(Call call, Request request) {
    calls.releaseMemory(call);
    if (commits(call)) {
      strict.rollback();
    } else {
      refuse(new Request.Refused(false, opensUnit(call, request), OpenCalls.cancelledError()));
    }
  }

  private CompletableFuture<Void> refuse(Request.Refused request) {
    AsyncView.Refused kind =
        request.mayFail() ? AsyncView.Refused.MAY_FAIL : AsyncView.Refused.STATEMENT;
    return strict.refuse(request.reason(), request.opensUnit() ? AsyncView.Refused.BEGIN : kind);
  }

  private void submitPlain(Call call, Request.Plain request) {
    switch (request) {
      case COMMIT -> answerCommit(call, strict.commit());
      case ROLLBACK -> answerOk(call, strict.rollback());
      case PING -> answerOk(call, strict.state());
      case RESET, CLOSE -> {
        if (request == Request.Plain.CLOSE) {
          stop();
        }
        await(call, strict.reset(), reset -> onReset(call));
      }
    }
  }

  private void onReset(Call call) {
    // Futures complete in order, so every result that has started is older than the reset.
    calls.results().forEach(ResultSender::failAsClosed);
    calls.end(call, Replies::ok);
    if (call.type == Frames.CLOSE) {
      socket.close();
    }
  }

  private void execute(Call call, Request.Execute request, AsyncConnection connection) {
    call.credit += request.credit();
    if (Objects.requireNonNull(call.sql).returnsRows()) {
      resultsOfUnit.add(call);
    }
    boolean discardRows = request.discardRows();
    await(
        call,
        connection.execute(request.statement()),
        result -> send(call, List.of(result), discardRows));
  }

  /** Sends the outcomes up to the first that has rows, whose sender comes back for the rest. */
  void send(Call call, List<Result<AsyncRows>> results, boolean discardRows) {
    for (int i = 0; i < results.size(); i++) {
      Result<AsyncRows> result = results.get(i);
      if (result.rows().isPresent()) {
        call.result = new ResultSender(this, call, results.subList(i, results.size()), discardRows);
        call.result.start();
        return;
      }
      done(call, result, i == results.size() - 1);
    }
  }

  void done(Call call, Result<AsyncRows> result, boolean last) {
    if (last) {
      calls.end(call, (out, id) -> Replies.done(out, id, result));
    } else {
      Replies.partDone(outbox.writer(), call.id, result);
    }
  }

  private void executeBatch(Call call, List<Statement> statements, AsyncConnection connection) {
    boolean isDdl =
        statements.isEmpty()
            || SqlCache.parse(statements.get(0).sql(), Objects.requireNonNull(dialect)).kind()
                == StatementKind.DDL;
    CompletableFuture<long[]> batch = connection.batch(statements);
    // Asked now, so that it is the state before any later request has run.
    CompletableFuture<ConnectionState> after = connection.state();
    await(
        call,
        batch,
        counts ->
            after.whenComplete(
                (state, closed) -> {
                  boolean committed = !isDdl && state != null && ClientSocket.isAtRest(state);
                  CommitResult commit = committed ? state.lastCommit() : CommitResult.NONE;
                  calls.end(call, (out, id) -> Replies.batchResult(out, id, counts, commit));
                }));
  }

  private void answerOk(Call call, CompletableFuture<?> work) {
    await(call, work, ignored -> calls.end(call, Replies::ok));
    call.work = null;
  }

  private void answerCommit(Call call, CompletableFuture<CommitResult> work) {
    await(
        call, work, commit -> calls.end(call, (out, id) -> Replies.commitResult(out, id, commit)));
  }

  private <T> void await(Call call, CompletableFuture<T> work, Consumer<T> onSuccess) {
    call.work = isCancellable(call.type) ? work : null;
    work.whenComplete(
        (value, error) -> {
          call.work = null;
          try {
            if (error != null) {
              calls.fail(call, error);
            } else if (!call.ended) {
              onSuccess.accept(value);
            }
          } catch (RuntimeException | OutOfMemoryError e) {
            socket.fail(0, e);
          }
        });
  }
}
