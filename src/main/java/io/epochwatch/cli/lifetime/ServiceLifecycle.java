package io.epochwatch.cli.lifetime;

import io.epochwatch.output.ExitStatus;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a command's services running until a signal or a failure, then closes them in reverse. */
public final class ServiceLifecycle implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceLifecycle.class);
  private static final long CLOSE_SECONDS = 25;

  private final Deque<AutoCloseable> services = new ArrayDeque<>();
  private final CountDownLatch ending = new CountDownLatch(1);
  private final List<Runnable> checks = new ArrayList<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::onSignal, "shutdown");
  private volatile @Nullable RuntimeException failure;
  private volatile boolean abandonable;

  public ServiceLifecycle() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  public <T extends AutoCloseable> T own(T service) {
    services.push(service);
    return service;
  }

  /** Runs a step that may wait long, at a time when a signal has nothing to put in order. */
  public void abandonOnSignal(Runnable step) {
    abandonable = true;
    try {
      step.run();
    } finally {
      abandonable = false;
    }
  }

  /** Adds a check that ends the command by throwing. */
  public void checkEachSecond(Runnable check) {
    checks.add(check);
  }

  /** Ends the command with a failure. Any thread may call it. */
  public void fail(RuntimeException failure) {
    this.failure = failure;
    ending.countDown();
  }

  public boolean isEnding() {
    return ending.getCount() == 0;
  }

  /** Waits for the end, and throws the failure if one brought it. */
  public void await() throws InterruptedException {
    while (!ending.await(1, TimeUnit.SECONDS)) {
      checks.forEach(Runnable::run);
    }
    RuntimeException cause = failure;
    if (cause != null) {
      throw cause;
    }
  }

  @Override
  public void close() {
    ending.countDown();
    for (AutoCloseable service; (service = services.poll()) != null; ) {
      try {
        service.close();
      } catch (Exception e) {
        LOG.warn("{} did not close: {}", service.getClass().getSimpleName(), e.toString());
      }
    }
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      awaitHalt();
    }
  }

  /** A signal can break a start that is under way, and that failure is nothing to tell of. */
  private void awaitHalt() {
    try {
      hook.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void onSignal() {
    ending.countDown();
    try {
      if (abandonable || closed.await(CLOSE_SECONDS, TimeUnit.SECONDS)) {
        // Being asked to stop is how a service is done; the JVM would give 130 or 143.
        Runtime.getRuntime().halt(ExitStatus.DONE);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
