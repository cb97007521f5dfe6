package dev.crowfoot.testkit;

import com.google.protobuf.ByteString;
import com.google.spanner.v1.TransactionOptions;
import com.google.spanner.v1.TransactionSelector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Begins transactions, finds the one that a call names, and knows which are left open. */
final class TransactionTable {
  private static final Duration IDLE_LIMIT = Duration.ofSeconds(10);

  /** For a transaction that its client may never come back to, through no fault of its own. */
  private static final Duration ORPHAN_IDLE_LIMIT = Duration.ofMillis(50);

  private final Engine engine;
  private final SessionTable sessions;
  private final Breaches breaches;
  private final Map<ByteString, Txn> byId = new ConcurrentHashMap<>();
  private final Set<Txn> writers = ConcurrentHashMap.newKeySet();
  private volatile boolean excusesUnclaimed;

  TransactionTable(Engine engine, SessionTable sessions, Breaches breaches) {
    this.engine = engine;
    this.sessions = sessions;
    this.breaches = breaches;
  }

  void excuseUnclaimed() {
    excusesUnclaimed = true;
  }

  @Nullable Txn named(Call call) {
    return byId.get(call.facts().selector().getId());
  }

  boolean hasCommitted(Call call) {
    Txn txn = named(call);
    return txn != null && txn.locked(() -> txn.state == Txn.State.COMMITTED);
  }

  /** Returns the transaction that the call names or has begun. */
  @Nullable Txn of(Call call) {
    return call.facts().selector().hasId() ? named(call) : byId.get(Txn.idFor(call));
  }

  /** Returns the transaction that the call names, or begins the one that it asks for. */
  Txn resolve(Call call) {
    SessionTable.Entry session = sessions.require(call);
    if (!call.facts().selector().hasId()) {
      return begin(call, session);
    }
    Txn txn = named(call);
    if (txn == null || !txn.session.equals(session)) {
      throw breaches.refuse(
          Rule.TRANSACTION_STATE,
          call,
          StatusCode.NOT_FOUND,
          "Transaction not found on this session.");
    }
    String tag = call.facts().options().getTransactionTag();
    String firstTag = txn.origin.facts().options().getTransactionTag();
    if (txn.options.hasReadWrite() && !call.method().equals("Rollback") && !tag.equals(firstTag)) {
      breaches.record(
          Rule.TAGS,
          call,
          "The transaction tag is '" + tag + "', but it began as '" + firstTag + "'.");
    }
    return txn;
  }

  /** Fails unless the transaction can take more work. */
  void requireActive(Txn txn, Call call) {
    Txn.State state = txn.state;
    if (state == Txn.State.ABORTED) {
      throw Statuses.aborted();
    }
    if (state != Txn.State.ACTIVE) {
      String text =
          state == Txn.State.INVALIDATED
              ? "This transaction has been invalidated by a later transaction in the same session."
              : "The transaction has already ended: " + state + ".";
      // A call that arrived before the one that ended the transaction was only overtaken.
      throw state != Txn.State.INVALIDATED && call.number() < txn.endedByCall
          ? Statuses.error(StatusCode.FAILED_PRECONDITION, text)
          : breaches.refuse(Rule.TRANSACTION_STATE, call, StatusCode.FAILED_PRECONDITION, text);
    }
  }

  /** Forgets a session with all its transactions. */
  void drop(SessionTable.Entry session) {
    session.gone = true;
    writers.stream().filter(txn -> txn.session.equals(session)).forEach(Txn::discard);
  }

  /** After a conflict, aborts transactions that only sit on their locks, as Spanner does. */
  void abortIdle() {
    for (Txn txn : writers) {
      Duration limit = txn.settled || isOrphan(txn) ? ORPHAN_IDLE_LIMIT : IDLE_LIMIT;
      if (!txn.isBusy() && System.nanoTime() - txn.lastUsedNanos > limit.toNanos()) {
        txn.end(Txn.State.ABORTED);
      }
    }
  }

  void close() {
    writers.forEach(txn -> txn.end(Txn.State.ABORTED));
  }

  List<String> leftOpen() {
    return writers.stream()
        .filter(txn -> txn.announced && !txn.settled && !isOrphan(txn))
        .map(txn -> txn + ", was neither committed nor rolled back")
        .toList();
  }

  /**
   * Finds injected aborts that no later attempt named, although one began with the same statement.
   * Nothing else in a request tells a retry from a new transaction.
   */
  List<String> unlinkedRetries() {
    Set<ByteString> named = new HashSet<>();
    Map<String, Txn> latestUnlinked = new HashMap<>();
    for (Txn txn : byId.values()) {
      ByteString previous = txn.options.getReadWrite().getMultiplexedSessionPreviousTransactionId();
      named.add(previous);
      if (txn.usesTokens() && previous.isEmpty() && !txn.firstSql.isEmpty()) {
        latestUnlinked.merge(
            txn.firstSql, txn, (a, b) -> a.origin.number() > b.origin.number() ? a : b);
      }
    }
    List<String> found = new ArrayList<>();
    for (Txn aborted : byId.values()) {
      Txn retry = latestUnlinked.get(aborted.firstSql);
      if (aborted.abortInjected
          && aborted.claimed
          && !named.contains(aborted.id)
          && retry != null
          && retry.session.equals(aborted.session)
          && retry.origin.number() > aborted.origin.number()) {
        found.add(
            retry
                + ", repeats the aborted "
                + aborted.id.toStringUtf8()
                + " without naming it. Waive this rule if the test starts over by itself.");
      }
    }
    return found;
  }

  /** Whether the id may have crossed a cancellation on the wire, and so never arrived. */
  private boolean isOrphan(Txn txn) {
    return !txn.claimed && (excusesUnclaimed || txn.origin.isCancelled());
  }

  private Txn begin(Call call, SessionTable.Entry session) {
    TransactionSelector selector = call.facts().selector();
    TransactionOptions options =
        selector.hasBegin() ? selector.getBegin() : selector.getSingleUse();
    OptionRules.checkBegin(call, options, breaches);
    checkPrevious(call, options, session);
    if (options.hasReadWrite()) {
      writers.removeIf(txn -> txn.settled && txn.state != Txn.State.ACTIVE);
      writers.stream().filter(txn -> isRestartOf(txn, call)).forEach(Txn::discard);
    }
    Txn earlier = session.current.get();
    if (earlier != null) {
      earlier.end(Txn.State.INVALIDATED);
    }
    Txn txn =
        new Txn(
            session,
            options,
            call,
            engine.begin(call.facts().database(), options, selector.hasSingleUse()));
    if (!session.isMultiplexed()) {
      session.current.set(txn);
    }
    if (selector.hasBegin()) {
      byId.put(txn.id, txn);
    }
    if (options.hasReadWrite()) {
      writers.add(txn);
    }
    if (session.gone) {
      txn.discard();
      throw Statuses.sessionNotFound(session.session.getName());
    }
    return txn;
  }

  /** A client may drop the id of a stream that broke before its first token, and begin again. */
  private static boolean isRestartOf(Txn txn, Call call) {
    StatusCode outcome = txn.origin.outcome();
    return !txn.claimed
        && outcome != null
        && outcome != StatusCode.OK
        && HeaderRules.isSameRequest(txn.origin, call)
        && txn.origin.facts().message().equals(call.facts().message());
  }

  private void checkPrevious(Call call, TransactionOptions options, SessionTable.Entry session) {
    ByteString id = options.getReadWrite().getMultiplexedSessionPreviousTransactionId();
    if (id.isEmpty()) {
      return;
    }
    Txn previous = byId.get(id);
    if (previous == null
        || !previous.options.hasReadWrite()
        || previous.state == Txn.State.COMMITTED) {
      breaches.record(
          Rule.PREVIOUS_TRANSACTION_ID,
          call,
          "The previous transaction is not an attempt that failed.");
    } else if (!session.isMultiplexed()) {
      breaches.record(
          Rule.PREVIOUS_TRANSACTION_ID,
          call,
          "Only a multiplexed session takes a previous transaction.");
    }
  }
}
