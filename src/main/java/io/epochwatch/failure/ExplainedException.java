package io.epochwatch.failure;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import org.jspecify.annotations.Nullable;

/** A failure whose message names the place and the cause, and is shown with no stack trace. */
public abstract class ExplainedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ExplainedException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Describes an I/O failure in words, since many have only a path as their message. */
  public static String describe(IOException failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    }
    if (failure instanceof NotDirectoryException || failure instanceof FileAlreadyExistsException) {
      return message + ": a file is in the way";
    }
    return message;
  }
}
