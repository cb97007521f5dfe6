package dev.crowfoot.internal.transaction;

import com.google.spanner.v1.ReadRequest;
import dev.crowfoot.Read;
import dev.crowfoot.internal.rpc.Method;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.value.Reads;
import dev.crowfoot.internal.wire.WireWriter;
import org.jspecify.annotations.Nullable;

/** A read by key with its settings. */
public final class KeyRead extends RowRequest {
  private static final int USUAL_SIZE = 128;

  private final Read read;
  private int size = USUAL_SIZE;

  /** Pairs a read with the settings that it runs under. */
  public KeyRead(Read read, SettingValues settings) {
    super(settings);
    this.read = read;
  }

  @Override
  Method method() {
    return Method.STREAMING_READ;
  }

  /** It is known once the request has been encoded. */
  @Override
  int size() {
    return size;
  }

  @Override
  String text() {
    return "Read of " + read.table();
  }

  @Override
  byte[] encode(Envelope envelope, byte @Nullable [] resumeToken) {
    WireWriter out = envelope.open(size);
    Reads.writeTo(out, read);
    size = out.size();
    if (resumeToken != null) {
      out.bytes(ReadRequest.RESUME_TOKEN_FIELD_NUMBER, resumeToken);
    }
    envelope.writeOptions(out, ReadRequest.REQUEST_OPTIONS_FIELD_NUMBER, settings);
    envelope.writeDirectedRead(out, ReadRequest.DIRECTED_READ_OPTIONS_FIELD_NUMBER, settings);
    return out.toByteArray();
  }
}
