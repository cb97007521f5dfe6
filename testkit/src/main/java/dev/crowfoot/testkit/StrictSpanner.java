package dev.crowfoot.testkit;

import com.google.protobuf.Empty;
import com.google.spanner.v1.TransactionSelector;
import io.grpc.HandlerRegistry;
import io.grpc.Server;
import io.grpc.ServerMethodDefinition;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The gRPC server, which hands each call to the part that knows its rules. */
final class StrictSpanner {
  private static final Duration SETTLE_LIMIT = Duration.ofSeconds(3);

  final CallLog log = new CallLog();
  final FaultPlan faults = new FaultPlan();
  final Breaches breaches = new Breaches();
  final Script script = new Script();
  final SessionTable sessions;
  final TransactionTable transactions;
  final Statements statements;

  private final Engine engine;
  private final Commits commits;
  private final SchemaChanges schemaChanges;
  private final HeaderRules headerRules = new HeaderRules(breaches);
  private final Set<Call> open = ConcurrentHashMap.newKeySet();
  private final List<Throwable> crashes = new CopyOnWriteArrayList<>();
  private final AtomicInteger callCount = new AtomicInteger();
  private final int port;
  private volatile Acceptor acceptor = new Acceptor();
  private volatile Server server;
  private volatile Duration latency = Duration.ZERO;
  private volatile Duration settleLimit = SETTLE_LIMIT;

  StrictSpanner(Engine engine) {
    this.engine = engine;
    this.sessions = new SessionTable(engine, breaches);
    this.transactions = new TransactionTable(engine, sessions, breaches);
    this.statements = new Statements(transactions, sessions, script, breaches);
    this.commits = new Commits(engine, sessions, transactions, breaches);
    this.schemaChanges = new SchemaChanges(engine, breaches);
    this.server = listen(0);
    this.port = server.getPort();
  }

  String endpoint() {
    return Transport.LOOPBACK + ":" + port;
  }

  Duration latency() {
    return latency;
  }

  void latency(Duration next) {
    latency = next;
  }

  void settleWithin(Duration limit) {
    settleLimit = limit;
  }

  int nextCallNumber() {
    return callCount.incrementAndGet();
  }

  /** Notes what a call's mere arrival shows, whatever then becomes of it. */
  void admit(Call call) {
    open.add(call);
    Txn txn = transactions.named(call);
    TransactionSelector selector = call.facts().selector();
    call.runsIn(
        txn != null
            ? txn.options
            : selector.hasBegin() ? selector.getBegin() : selector.getSingleUse());
    if (txn != null) {
      txn.claimed = true;
      txn.lastUsedNanos = System.nanoTime();
      if (call.method().equals("Commit") || call.method().equals("Rollback")) {
        txn.settled = true;
      }
    }
    headerRules.check(call, sessions.find(call));
  }

  Reply serve(Call call, Fault fault) {
    SessionTable.Entry session = sessions.find(call);
    if (fault.kind == Fault.Kind.EXPIRE_SESSION && session != null) {
      transactions.drop(session);
      afterFault(call, fault);
    }
    Reply reply =
        switch (call.method()) {
          case "CreateSession" -> sessions.create(call);
          case "BatchCreateSessions" -> sessions.createBatch(call);
          case "GetSession" -> Reply.of(sessions.require(call).session);
          case "DeleteSession" -> deleteSession(call);
          case "ExecuteSql", "ExecuteStreamingSql", "Read", "StreamingRead" ->
              statements.execute(call, fault);
          case "ExecuteBatchDml" -> statements.executeBatch(call, fault);
          case "PartitionQuery", "PartitionRead" -> statements.partition(call);
          case "BeginTransaction" -> commits.begin(call, fault);
          case "Commit" -> commits.commit(call, fault);
          case "Rollback" -> commits.rollback(call);
          case "BatchWrite" -> commits.batchWrite(call, fault);
          case "UpdateDatabaseDdl" -> schemaChanges.update(call, fault);
          case "GetOperation" -> schemaChanges.poll(call);
          case "CancelOperation" -> schemaChanges.cancel(call);
          default -> Reply.of(engine.admin(call));
        };
    if (fault.kind == Fault.Kind.BATCH_FAILS) {
      afterFault(call, fault);
    }
    return reply;
  }

  /** Gives an injected error its effect, and returns it. */
  StatusRuntimeException strike(Call call, Fault fault) {
    StatusRuntimeException error = fault.error();
    Txn txn = transactions.of(call);
    if (txn != null && fault.code == StatusCode.ABORTED) {
      txn.abortInjected = true;
    }
    failed(call, error);
    afterFault(call, fault);
    return error;
  }

  /** Ends the transaction if the call's failure is the last that its client can know of it. */
  void failed(Call call, StatusRuntimeException error) {
    StatusCode code = Statuses.code(error);
    Txn txn = transactions.of(call);
    if (txn != null) {
      boolean idLost = !call.facts().selector().hasId() && call.messagesSent() == 0;
      boolean aborted = code == StatusCode.ABORTED && !txn.options.hasReadOnly();
      boolean mayRepeat =
          code == StatusCode.UNAVAILABLE
              || code == StatusCode.RESOURCE_EXHAUSTED
              || code == StatusCode.INTERNAL;
      boolean ends =
          call.method().equals("Rollback") || (call.method().equals("Commit") && !mayRepeat);
      if (idLost || aborted || ends) {
        txn.discard();
      }
    }
    if (code == StatusCode.ABORTED) {
      transactions.abortIdle();
    }
  }

  void ended(Call call) {
    open.remove(call);
  }

  void crashed(Call call, Throwable cause) {
    crashes.add(new IllegalStateException("The strict Spanner failed on " + call, cause));
  }

  /** Throws if a rule was broken. Gives a client that is still closing a moment to finish. */
  void verify() {
    Waits.until(() -> leftOpen().isEmpty(), settleLimit);
    List<String> problems = new ArrayList<>(breaches.describe());
    problems.addAll(leftOpen());
    add(problems, Rule.PREVIOUS_TRANSACTION_ID, transactions.unlinkedRetries());
    add(problems, Rule.UNUSED_FAULT, faults.unused());
    crashes.forEach(crash -> problems.add(crash.getMessage() + ": " + crash.getCause()));
    if (!problems.isEmpty()) {
      AssertionError error =
          new AssertionError(
              problems.stream()
                  .limit(20)
                  .collect(
                      Collectors.joining(
                          "\n  ", "The strict Spanner objects:\n  ", "\n" + log.describe())));
      crashes.forEach(error::addSuppressed);
      throw error;
    }
  }

  /** Closes every connection and stops listening. Sessions and transactions stay. */
  void stop() {
    acceptor.dropConnections();
    Server stopping = server.shutdownNow();
    Waits.until(stopping::isTerminated, Waits.LIMIT);
  }

  void restart() {
    stop();
    // The old socket keeps its port until the network thread has next looked at its selector.
    if (!Waits.until(this::listenAgain, SETTLE_LIMIT)) {
      throw new IllegalStateException("Something else has taken port " + port + ".");
    }
  }

  private boolean listenAgain() {
    try {
      acceptor = new Acceptor();
      server = listen(port);
      return true;
    } catch (UncheckedIOException stillTaken) {
      return false;
    }
  }

  void close() {
    stop();
    transactions.close();
  }

  private List<String> leftOpen() {
    List<String> found = new ArrayList<>();
    add(found, Rule.CALL_LEFT_OPEN, open.stream().map(call -> call + " has not ended").toList());
    add(found, Rule.TRANSACTION_LEFT_OPEN, transactions.leftOpen());
    add(found, Rule.SESSION_LEFT_OPEN, sessions.leftOpen());
    return found;
  }

  private void add(List<String> problems, Rule rule, List<String> texts) {
    if (breaches.enforces(rule)) {
      texts.forEach(text -> problems.add(rule + ": " + text));
    }
  }

  private Reply deleteSession(Call call) {
    SessionTable.Entry session = sessions.require(call);
    if (session.isMultiplexed()) {
      throw breaches.refuse(
          Rule.SESSIONS,
          call,
          StatusCode.INVALID_ARGUMENT,
          "A multiplexed session cannot be deleted.");
    }
    transactions.drop(session);
    return Reply.of(Empty.getDefaultInstance());
  }

  private void afterFault(Call call, Fault fault) {
    try {
      if (!fault.rivalSql.isEmpty()) {
        new DirectSql(engine, call.facts().database()).update(fault.rivalSql);
      }
      if (fault.action != null) {
        fault.action.run();
      }
    } catch (StatusRuntimeException e) {
      crashed(call, e);
    }
  }

  private Server listen(int onPort) {
    HandlerRegistry anyMethod =
        new HandlerRegistry() {
          @Override
          public ServerMethodDefinition<?, ?> lookupMethod(
              String name, @Nullable String authority) {
            return ServerMethodDefinition.create(
                Transport.method(name),
                (wire, headers) -> {
                  wire.request(1);
                  return new Exchange(StrictSpanner.this, wire, headers);
                });
          }
        };
    try {
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      return NettyServerBuilder.forAddress(new InetSocketAddress(loopback, onPort))
          .bossEventLoopGroup(Transport.NETWORK)
          .workerEventLoopGroup(Transport.NETWORK)
          .channelFactory(() -> acceptor)
          .directExecutor()
          .maxInboundMessageSize(Transport.MAX_MESSAGE_BYTES)
          .maxConcurrentCallsPerConnection(100)
          .permitKeepAliveTime(1, TimeUnit.MILLISECONDS)
          .permitKeepAliveWithoutCalls(true)
          .fallbackHandlerRegistry(anyMethod)
          .build()
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException("The strict Spanner cannot listen on port " + onPort, e);
    }
  }
}
