package dev.crowfoot.cli.internal.command;

/** Work to do if a signal ends the JVM before this is closed. */
final class OnExit implements AutoCloseable {
  private final Thread hook;

  OnExit(Runnable work) {
    hook =
        new Thread(
            () -> {
              work.run();
              ClassList.discard();
            },
            "crowfoot-exit");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      // The hook is running, and the JVM ends when it has finished.
    }
  }
}
