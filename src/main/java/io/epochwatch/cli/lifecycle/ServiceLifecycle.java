package io.epochwatch.cli.lifecycle;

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

/**
 * Keeps a long-running command alive until it gets a signal such as Ctrl-C, or one of its services
 * fails. It then closes the services in the reverse order of their start.
 */
public final class ServiceLifecycle implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceLifecycle.class);

  /**
   * How long the services get to close after a signal. Kubernetes kills a pod after 30 s by
   * default.
   */
  private static final long CLOSE_SECONDS = 25;

  /** A part of the start that may wait. */
  public interface Step {
    void run() throws InterruptedException;
  }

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

  /** Registers a service to be closed at the end, and returns it. */
  public <T extends AutoCloseable> T own(T service) {
    services.push(service);
    return service;
  }

  /**
   * Runs a slow start-up step. A signal during it ends the process at once, so use it only while
   * nothing needs an orderly close.
   */
  public void abandonOnSignal(Step step) throws InterruptedException {
    abandonable = true;
    try {
      step.run();
    } finally {
      abandonable = false;
    }
  }

  /** Adds a check that runs once a second, and ends the command if it throws. */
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

  /** Waits for a signal or a failure, and rethrows the failure. */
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
        long startNanos = System.nanoTime();
        service.close();
        LOG.debug(
            "{} closed in {} ms",
            service.getClass().getSimpleName(),
            TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos));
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

  /**
   * Waits for the shutdown hook to halt the JVM, so that a start-up which the signal interrupted is
   * not reported as a failure.
   */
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
        // A signal is a service's normal end, so the status is 0. The JVM would give 130 or 143.
        Runtime.getRuntime().halt(ExitStatus.DONE);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
