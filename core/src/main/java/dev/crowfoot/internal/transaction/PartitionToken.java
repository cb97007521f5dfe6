package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.ExecuteSqlRequest;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.ResultStream;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.wire.WireReader;
import dev.crowfoot.internal.wire.WireWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * All that a process needs to read one part of a query. Its text is {@code cf1_} and then, in
 * URL-safe Base64, a protobuf message with the field numbers of ExecuteSqlRequest, in which field 2
 * is the bare transaction id.
 */
public final class PartitionToken {
  private static final String PREFIX = "cf1_";
  private static final int MAX_LENGTH = 24 << 20;
  private static final String SESSION_ID_MARKS = "-_.~=+:";

  private final String session;
  private final byte[] transactionId;
  private final byte[] statement;
  private final byte[] part;

  private PartitionToken(String session, byte[] transactionId, byte[] statement, byte[] part) {
    this.session = session;
    this.transactionId = transactionId;
    this.statement = statement;
    this.part = part;
  }

  static List<PartitionToken> of(
      String session, byte[] transactionId, Sql query, List<byte[]> parts) {
    WireWriter out = new WireWriter();
    query.writeStatement(out);
    byte[] statement = out.toByteArray();
    List<PartitionToken> tokens = new ArrayList<>();
    parts.forEach(part -> tokens.add(new PartitionToken(session, transactionId, statement, part)));
    return tokens;
  }

  /** Reads a token's text, which is not trusted: it can name only a session of this database. */
  public static PartitionToken parse(String text, String databaseName) {
    if (text.length() > MAX_LENGTH || !text.startsWith(PREFIX)) {
      throw notAToken();
    }
    PartitionToken token;
    try {
      token = decode(Base64.getUrlDecoder().decode(text.substring(PREFIX.length())));
    } catch (IllegalArgumentException | SpannerException e) {
      throw notAToken();
    }
    String sessions = databaseName + "/sessions/";
    if (!token.session.startsWith(sessions)) {
      throw Errors.invalid("The partition token belongs to another database.");
    }
    String id = token.session.substring(sessions.length());
    if (id.isEmpty()
        || !id.chars()
            .allMatch(
                c ->
                    c < 128
                        && (Character.isLetterOrDigit(c) || SESSION_ID_MARKS.indexOf(c) >= 0))) {
      throw notAToken();
    }
    return token;
  }

  /** Returns the text to hand to a reader. It holds the query's SQL and values. */
  public String text() {
    byte[] message =
        new WireWriter()
            .string(ExecuteSqlRequest.SESSION_FIELD_NUMBER, session)
            .bytes(ExecuteSqlRequest.TRANSACTION_FIELD_NUMBER, transactionId)
            .raw(statement)
            .bytes(ExecuteSqlRequest.PARTITION_TOKEN_FIELD_NUMBER, part)
            .toByteArray();
    return PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(message);
  }

  /** Prepares the stream of this part's rows, on the session that made it. */
  public ResultStream stream(Backend backend, SettingValues settings, Scope scope) {
    Envelope envelope =
        Envelope.readOnly(session.getBytes(StandardCharsets.UTF_8), Selectors.byId(transactionId));
    ResultStream.Owner owner =
        resumeToken -> {
          WireWriter out =
              envelope
                  .open(statement.length + part.length)
                  .raw(statement)
                  .bytes(ExecuteSqlRequest.PARTITION_TOKEN_FIELD_NUMBER, part);
          if (settings.get(Settings.DATA_BOOST_ENABLED)) {
            out.bool(ExecuteSqlRequest.DATA_BOOST_ENABLED_FIELD_NUMBER, true);
          }
          return Sql.finish(out, envelope, settings, resumeToken);
        };
    return new ResultStream(
        backend.rpc.stream(Method.EXECUTE_STREAMING_SQL, backend.rpc.route(session, false), scope),
        scope,
        settings,
        owner);
  }

  private static PartitionToken decode(byte[] message) {
    String session = "";
    byte[] transactionId = {};
    byte[] part = {};
    WireWriter statement = new WireWriter();
    for (WireReader in = new WireReader(message); in.next(); ) {
      switch (in.field()) {
        case ExecuteSqlRequest.SESSION_FIELD_NUMBER -> session = in.string();
        case ExecuteSqlRequest.TRANSACTION_FIELD_NUMBER -> transactionId = in.bytes();
        case ExecuteSqlRequest.PARTITION_TOKEN_FIELD_NUMBER -> part = in.bytes();
        case ExecuteSqlRequest.SQL_FIELD_NUMBER,
            ExecuteSqlRequest.PARAMS_FIELD_NUMBER,
            ExecuteSqlRequest.PARAM_TYPES_FIELD_NUMBER ->
            statement.bytes(in.field(), message, in.start(), in.end());
        default -> throw notAToken();
      }
    }
    if (transactionId.length == 0 || part.length == 0 || statement.size() == 0) {
      throw notAToken();
    }
    return new PartitionToken(session, transactionId, statement.toByteArray(), part);
  }

  private static SpannerException notAToken() {
    return Errors.invalid(
        "This is not a Crowfoot partition token, or it has been cut short or changed.");
  }
}
