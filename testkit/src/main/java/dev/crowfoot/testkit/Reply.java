package dev.crowfoot.testkit;

import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** The messages that answer a call, and what follows from their being sent or lost. */
final class Reply {
  /** Each is a protobuf message or its bytes. */
  final Iterator<?> messages;

  private Runnable whenLost = () -> {};
  private Consumer<Object> whenSent = message -> {};
  private Runnable beforeEach = () -> {};

  Reply(Iterator<?> messages) {
    this.messages = messages;
  }

  static Reply of(Object message) {
    return new Reply(List.of(message).iterator());
  }

  /** Sets what to undo if the call ends before any message has left. */
  Reply ifLost(Runnable undo) {
    whenLost = undo;
    return this;
  }

  Reply onSent(Consumer<Object> listener) {
    whenSent = listener;
    return this;
  }

  /** Sets a check that can fail a stream between two messages. */
  Reply guard(Runnable check) {
    beforeEach = check;
    return this;
  }

  void lost() {
    whenLost.run();
  }

  void sent(Object message) {
    whenSent.accept(message);
  }

  void checkGuard() {
    beforeEach.run();
  }
}
