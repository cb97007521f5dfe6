package dev.crowfoot.testkit;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The headers of data calls and schema changes. */
final class HeaderRules {
  private static final String REQUEST_ID = "x-goog-spanner-request-id";
  private static final Pattern REQUEST_ID_FORM =
      Pattern.compile("1\\.[0-9a-f]{16}\\.[1-9]\\d*\\.\\d+\\.[1-9]\\d*\\.[1-9]\\d*");

  private final Breaches breaches;
  private final Set<String> requestIds = ConcurrentHashMap.newKeySet();

  HeaderRules(Breaches breaches) {
    this.breaches = breaches;
  }

  static boolean routesToLeader(Call call) {
    return "true".equals(call.header("x-goog-spanner-route-to-leader"));
  }

  /** Whether two calls are attempts of one request. */
  static boolean isSameRequest(Call first, Call second) {
    return withoutAttempt(first).equals(withoutAttempt(second));
  }

  void check(Call call, SessionTable.@Nullable Entry session) {
    RequestFacts facts = call.facts();
    if (facts.resource().isEmpty()) {
      return;
    }
    expect(call, "google-cloud-resource-prefix", facts.database());
    String key =
        switch (call.method()) {
          case "CreateSession", "BatchCreateSessions", "UpdateDatabaseDdl" -> "database=";
          case "GetSession", "DeleteSession" -> "name=";
          default -> "session=";
        };
    expect(
        call,
        "x-goog-request-params",
        key + URLEncoder.encode(facts.resource(), StandardCharsets.UTF_8));
    if (call.header("x-goog-api-client") == null) {
      breaches.record(Rule.HEADERS, call, "x-goog-api-client is missing.");
    }
    if (call.fullMethod().startsWith(Upstream.DATA)) {
      checkRequestId(call);
    }
    // Routing can be turned off, so the way that the session was created says what to expect.
    if (session != null && session.routesToLeader && call.isWriting() && !routesToLeader(call)) {
      breaches.record(Rule.HEADERS, call, "A write is not routed to the leader.");
    }
    if (call.isReadOnly() && routesToLeader(call) && !call.method().startsWith("Partition")) {
      breaches.record(Rule.HEADERS, call, "A read-only call is routed to the leader.");
    }
  }

  private void checkRequestId(Call call) {
    String id = call.header(REQUEST_ID);
    if (id == null || !REQUEST_ID_FORM.matcher(id).matches()) {
      breaches.record(Rule.HEADERS, call, REQUEST_ID + " is malformed: " + id);
    } else if (!requestIds.add(id)) {
      breaches.record(Rule.HEADERS, call, REQUEST_ID + " was used before: " + id);
    }
  }

  private void expect(Call call, String name, String value) {
    String actual = call.header(name);
    if (actual == null || !List.of(actual.split("[,&]", -1)).contains(value)) {
      breaches.record(Rule.HEADERS, call, name + " is " + actual + ", not " + value);
    }
  }

  private static String withoutAttempt(Call call) {
    String id = Objects.requireNonNullElse(call.header(REQUEST_ID), "");
    return id.substring(0, id.lastIndexOf('.') + 1);
  }
}
