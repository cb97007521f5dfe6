package dev.crowfoot.testkit;

import com.google.protobuf.Timestamp;
import com.google.spanner.v1.BatchCreateSessionsRequest;
import com.google.spanner.v1.BatchCreateSessionsResponse;
import com.google.spanner.v1.CreateSessionRequest;
import com.google.spanner.v1.Session;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The sessions that the strict Spanner has issued. They are its own, not the emulator's. */
final class SessionTable {
  /** Fewer than a client may ask for, as the service is free to give. */
  private static final int BATCH_LIMIT = 25;

  /** One session. */
  static final class Entry {
    final Session session;
    final boolean routesToLeader;
    final AtomicReference<@Nullable Txn> current = new AtomicReference<>();
    volatile boolean gone;

    Entry(Session session, boolean routesToLeader) {
      this.session = session;
      this.routesToLeader = routesToLeader;
    }

    boolean isMultiplexed() {
      return session.getMultiplexed();
    }
  }

  private final Engine engine;
  private final Breaches breaches;
  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  private final AtomicInteger count = new AtomicInteger();
  private volatile boolean multiplexes = true;

  SessionTable(Engine engine, Breaches breaches) {
    this.engine = engine;
    this.breaches = breaches;
  }

  void multiplex(boolean on) {
    multiplexes = on;
  }

  Reply create(Call call) {
    CreateSessionRequest request = call.request(CreateSessionRequest.class);
    engine.checkDatabase(request.getDatabase());
    Session session = add(call, request.getSession());
    return Reply.of(session).ifLost(() -> entries.remove(session.getName()));
  }

  Reply createBatch(Call call) {
    BatchCreateSessionsRequest request = call.request(BatchCreateSessionsRequest.class);
    if (request.getSessionTemplate().getMultiplexed() || request.getSessionCount() < 1) {
      throw breaches.refuse(
          Rule.SESSIONS,
          call,
          StatusCode.INVALID_ARGUMENT,
          "A batch is of one or more regular sessions.");
    }
    engine.checkDatabase(request.getDatabase());
    BatchCreateSessionsResponse.Builder batch = BatchCreateSessionsResponse.newBuilder();
    for (int i = 0; i < Math.min(request.getSessionCount(), BATCH_LIMIT); i++) {
      batch.addSession(add(call, request.getSessionTemplate()));
    }
    return Reply.of(batch.build())
        .ifLost(() -> batch.getSessionList().forEach(session -> entries.remove(session.getName())));
  }

  /** Returns the call's session, or fails as Spanner does for one that it has forgotten. */
  Entry require(Call call) {
    Entry entry = find(call);
    if (entry == null || entry.gone) {
      throw Statuses.sessionNotFound(call.facts().resource());
    }
    return entry;
  }

  @Nullable Entry find(Call call) {
    return entries.get(call.facts().resource());
  }

  Collection<Entry> all() {
    return entries.values();
  }

  List<String> leftOpen() {
    return entries.values().stream()
        .filter(entry -> !entry.gone && !entry.isMultiplexed())
        .map(entry -> entry.session.getName() + " was not deleted")
        .toList();
  }

  private Session add(Call call, Session template) {
    Session session =
        template.toBuilder()
            .setName(call.facts().database() + "/sessions/s" + count.incrementAndGet())
            .setMultiplexed(multiplexes && template.getMultiplexed())
            .setCreateTime(Timestamp.newBuilder().setSeconds(Instant.now().getEpochSecond()))
            .build();
    entries.put(session.getName(), new Entry(session, HeaderRules.routesToLeader(call)));
    return session;
  }
}
