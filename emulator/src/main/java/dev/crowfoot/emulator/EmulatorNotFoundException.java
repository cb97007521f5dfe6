package dev.crowfoot.emulator;

import org.jspecify.annotations.Nullable;

/** No emulator is installed and none could be fetched. The message says what to install. */
public final class EmulatorNotFoundException extends EmulatorException {
  private static final long serialVersionUID = 1L;

  EmulatorNotFoundException(String reason, @Nullable Throwable cause) {
    super(
        "Google's Spanner emulator is not installed, and "
            + reason.replace('\n', ' ')
            + ".\nInstall it with `gcloud components install cloud-spanner-emulator` (Linux), or"
            + " install and start Docker (macOS, Windows).\nIf you have it already, set"
            + " CROWFOOT_EMULATOR to the path of emulator_main.",
        cause);
  }
}
