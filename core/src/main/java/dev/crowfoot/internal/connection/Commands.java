package dev.crowfoot.internal.connection;

import dev.crowfoot.CommitResult;
import dev.crowfoot.ConnectionState;
import dev.crowfoot.Description;
import dev.crowfoot.Dialect;
import dev.crowfoot.GroupResult;
import dev.crowfoot.Mutation;
import dev.crowfoot.Option;
import dev.crowfoot.Read;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Statement;
import dev.crowfoot.internal.concurrent.Futures;
import dev.crowfoot.internal.connection.Operation.Role;
import dev.crowfoot.internal.connection.StatementOperation.Wanted;
import dev.crowfoot.internal.sql.SqlCache;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Every call of the API as an operation, written once for both faces. These methods run on the
 * caller's thread and copy their arguments; the operations' bodies run in the context.
 */
final class Commands {
  final ConnectionCore core;
  private final boolean callerWaits;

  /** A caller who waits sees each failure before going on, so none needs to end a transaction. */
  Commands(ConnectionCore core, boolean callerWaits) {
    this.core = core;
    this.callerWaits = callerWaits;
  }

  Operation<Reply> execute(Statement statement, Wanted wanted) {
    return traced(
        "execute",
        statement.sql(),
        new StatementOperation(core, role(statement.isMayFail()), statement, wanted));
  }

  Operation<List<Reply>> script(List<Statement> statements) {
    Operation<List<Reply>> script =
        new Operation<>(
            core,
            role(false),
            self ->
                core.withDialect(self, dialect -> new ScriptRun(self, statements, dialect).run()));
    script.takesEffectInParts = true;
    return traced("script", null, script);
  }

  Operation<long[]> batch(List<Statement> statements) {
    List<Statement> copy = List.copyOf(statements);
    List<Option<?>> options = copy.isEmpty() ? List.of() : copy.get(0).options();
    Role role = role(callerWaits || copy.stream().allMatch(Statement::isMayFail));
    return traced(
        "batch",
        null,
        new Operation<>(
            core,
            role,
            self -> {
              core.configure(self, options);
              return core.withDialect(self, dialect -> new Batches(core, self, dialect).run(copy));
            }));
  }

  Operation<Reply> read(Read read) {
    return traced(
        "read",
        null,
        new Operation<>(core, role(read.isMayFail()), self -> core.statements.read(self, read)));
  }

  Operation<CommitResult> write(List<Mutation> mutations, Option<?>[] options) {
    List<Mutation> copy = List.copyOf(mutations);
    List<Option<?>> own = List.of(options);
    return traced(
        "write",
        null,
        new Operation<>(core, role(false), self -> core.statements.write(self, copy, own)));
  }

  Operation<List<GroupResult>> batchWrite(List<List<Mutation>> groups, Option<?>[] options) {
    List<List<Mutation>> copy = groups.stream().map(List::copyOf).toList();
    List<Option<?>> own = List.of(options);
    return traced(
        "batch write",
        null,
        new Operation<>(core, role(false), self -> core.statements.batchWrite(self, copy, own)));
  }

  Operation<Description> describe(Statement statement) {
    return traced(
        "describe",
        statement.sql(),
        new Operation<>(
            core, role(statement.isMayFail()), self -> Describer.describe(core, self, statement)));
  }

  Operation<List<String>> partition(Statement query) {
    return traced(
        "partition",
        query.sql(),
        new Operation<>(
            core,
            role(query.isMayFail()),
            self -> {
              core.configure(self, query.options());
              PartitionedQueries queries = new PartitionedQueries(core, self);
              return core.withDialect(
                  self,
                  dialect ->
                      queries.tokens(
                          queries.bind(SqlCache.parse(query.sql(), dialect), query, dialect)));
            }));
  }

  Operation<Void> begin(Option<?>[] options) {
    List<Option<?>> own = List.of(options);
    return immediate(beginRole(), () -> core.control.begin(own));
  }

  Operation<CommitResult> commit() {
    return traced(
        "commit",
        null,
        new Operation<>(
            core,
            Role.CONTROL,
            self -> {
              self.role = role(false);
              core.configure(self, List.of());
              return core.control.commit(self);
            }));
  }

  Operation<Void> rollback() {
    return traced(
        "rollback",
        null,
        new Operation<>(
            core,
            Role.CONTROL,
            self -> {
              self.role = role(false);
              return core.control.rollback(self);
            }));
  }

  Operation<Void> savepoint(String name) {
    Objects.requireNonNull(name);
    return new Operation<>(
        core,
        role(false),
        self -> {
          core.configure(self, List.of());
          return core.withDialect(self, dialect -> core.control.savepoint(name, dialect, self));
        });
  }

  Operation<Void> rollbackTo(String name) {
    Objects.requireNonNull(name);
    return new Operation<>(core, role(false), self -> core.control.rollbackTo(name));
  }

  Operation<Void> release(String name) {
    Objects.requireNonNull(name);
    return immediate(role(false), () -> core.control.release(name));
  }

  <T> Operation<T> transaction(
      Function<ConnectionCore, CompletableFuture<T>> work, Option<?>[] options) {
    List<Option<?>> own = List.of(options);
    return traced(
        "transaction",
        null,
        new Operation<>(
            core,
            role(false),
            self -> {
              TransactionRunner<T> runner = new TransactionRunner<>(core, self, work, own);
              // From here the failure is that of a transaction of its own.
              self.role = Role.CONTROL;
              return runner.run();
            }));
  }

  <T> Operation<Void> set(Setting<T> setting, T value) {
    List<Option<?>> change = List.of(setting.to(value));
    boolean leavesAutocommit = setting.equals(Settings.AUTOCOMMIT) && value.equals(false);
    return immediate(
        leavesAutocommit ? beginRole() : role(false), () -> core.control.set(change, false));
  }

  Operation<Void> reset() {
    return new Operation<>(
        core,
        Role.CONTROL,
        self -> {
          self.role = role(false);
          CompletableFuture<Void> rollback = core.control.reset();
          self.role = Role.CONTROL;
          core.results.closeAll("its connection was reset");
          return rollback;
        });
  }

  Operation<ConnectionState> state() {
    return new Operation<>(
        core, Role.CONTROL, self -> CompletableFuture.completedFuture(core.control.state()));
  }

  Operation<Dialect> dialect() {
    return new Operation<>(
        core,
        Role.CONTROL,
        self -> {
          core.configure(self, List.of());
          return core.withDialect(self, CompletableFuture::completedFuture);
        });
  }

  /** Returns an operation that takes the place in the queue of one that could not be built. */
  <T> Operation<T> failure(SpannerException error, Role role) {
    return new Operation<>(
        core, callerWaits ? Role.MAY_FAIL : role, self -> CompletableFuture.failedFuture(error));
  }

  private Role role(boolean mayFail) {
    return callerWaits || mayFail ? Role.MAY_FAIL : Role.STATEMENT;
  }

  private Role beginRole() {
    return callerWaits ? Role.MAY_FAIL : Role.BEGIN;
  }

  private Operation<Void> immediate(Role role, Runnable action) {
    return new Operation<>(
        core,
        role,
        self -> {
          action.run();
          return Futures.done();
        });
  }

  private <T> Operation<T> traced(String name, @Nullable String sql, Operation<T> operation) {
    operation.span = core.database.observer.start(name, sql);
    return operation;
  }
}
