package dev.crowfoot.internal.settings;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.spanner.v1.DirectedReadOptions;
import com.google.spanner.v1.DirectedReadOptions.ExcludeReplicas;
import com.google.spanner.v1.DirectedReadOptions.IncludeReplicas;
import com.google.spanner.v1.DirectedReadOptions.ReplicaSelection;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.wire.WireWriter;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Turns the JSON form of {@code DirectedReadOptions} into the message. */
public final class DirectedReads {
  private static final int MAX_LENGTH = 16 * 1024;
  private static final int MAX_CACHED = 64;
  private static final Map<String, byte[]> CACHE = new ConcurrentHashMap<>();

  private DirectedReads() {}

  /** Returns the body of the message, which is shared: do not change it. */
  public static byte[] encode(String json) {
    byte[] encoded = CACHE.get(json);
    if (encoded == null) {
      encoded = json.isEmpty() ? new byte[0] : parse(json);
      if (CACHE.size() >= MAX_CACHED) {
        CACHE.clear();
      }
      CACHE.put(json, encoded);
    }
    return encoded;
  }

  private static byte[] parse(String json) {
    if (json.length() > MAX_LENGTH) {
      throw malformed();
    }
    WireWriter out = new WireWriter();
    try (JsonReader in = new JsonReader(new StringReader(json))) {
      in.beginObject();
      if (in.hasNext()) {
        switch (in.nextName()) {
          case "includeReplicas", "include_replicas" -> replicas(in, out, true);
          case "excludeReplicas", "exclude_replicas" -> replicas(in, out, false);
          default -> throw malformed();
        }
      }
      in.endObject();
      if (in.peek() != JsonToken.END_DOCUMENT) {
        throw malformed();
      }
    } catch (IOException | IllegalStateException | NumberFormatException e) {
      throw malformed();
    }
    return out.toByteArray();
  }

  private static void replicas(JsonReader in, WireWriter out, boolean include) throws IOException {
    int mark =
        out.begin(
            include
                ? DirectedReadOptions.INCLUDE_REPLICAS_FIELD_NUMBER
                : DirectedReadOptions.EXCLUDE_REPLICAS_FIELD_NUMBER);
    in.beginObject();
    while (in.hasNext()) {
      switch (in.nextName()) {
        case "replicaSelections", "replica_selections" -> {
          in.beginArray();
          while (in.hasNext()) {
            selection(in, out, include);
          }
          in.endArray();
        }
        case "autoFailoverDisabled", "auto_failover_disabled" -> {
          if (!include) {
            throw malformed();
          }
          out.bool(IncludeReplicas.AUTO_FAILOVER_DISABLED_FIELD_NUMBER, in.nextBoolean());
        }
        default -> throw malformed();
      }
    }
    in.endObject();
    out.end(mark);
  }

  private static void selection(JsonReader in, WireWriter out, boolean include) throws IOException {
    int mark =
        out.begin(
            include
                ? IncludeReplicas.REPLICA_SELECTIONS_FIELD_NUMBER
                : ExcludeReplicas.REPLICA_SELECTIONS_FIELD_NUMBER);
    in.beginObject();
    while (in.hasNext()) {
      switch (in.nextName()) {
        case "location" -> out.string(ReplicaSelection.LOCATION_FIELD_NUMBER, in.nextString());
        case "type" -> out.varint(ReplicaSelection.TYPE_FIELD_NUMBER, type(in.nextString()));
        default -> throw malformed();
      }
    }
    in.endObject();
    out.end(mark);
  }

  private static int type(String name) {
    return switch (name) {
      case "TYPE_UNSPECIFIED", "0" -> ReplicaSelection.Type.TYPE_UNSPECIFIED_VALUE;
      case "READ_WRITE", "1" -> ReplicaSelection.Type.READ_WRITE_VALUE;
      case "READ_ONLY", "2" -> ReplicaSelection.Type.READ_ONLY_VALUE;
      default -> throw malformed();
    };
  }

  private static SpannerException malformed() {
    return Errors.invalid(
        "Expected JSON with either includeReplicas or excludeReplicas, such as"
            + " {\"includeReplicas\":{\"replicaSelections\":"
            + "[{\"location\":\"us-east1\",\"type\":\"READ_ONLY\"}]}}");
  }
}
