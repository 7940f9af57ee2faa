package io.epochwatch.download;

import java.io.ByteArrayOutputStream;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Collects the body of an HTTP answer for the {@link Downloader}. It closes the connection and
 * yields nothing as soon as the body proves larger than {@link Downloader#MAX_BYTES}, or if the
 * answer is an error or a redirect.
 */
final class LimitedBody implements HttpResponse.BodySubscriber<Optional<byte[]>> {
  private final CompletableFuture<Optional<byte[]>> body = new CompletableFuture<>();
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final boolean wanted;
  private Flow.@Nullable Subscription subscription;

  LimitedBody(HttpResponse.ResponseInfo answer) {
    wanted =
        answer.statusCode() == 200
            && answer.headers().firstValueAsLong("Content-Length").orElse(0)
                <= Downloader.MAX_BYTES;
  }

  @Override
  public CompletionStage<Optional<byte[]>> getBody() {
    return body;
  }

  @Override
  public void onSubscribe(Flow.Subscription started) {
    subscription = started;
    if (wanted) {
      started.request(Long.MAX_VALUE);
    } else {
      abandon();
    }
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    for (ByteBuffer buffer : buffers) {
      if (body.isDone() || bytes.size() + buffer.remaining() > Downloader.MAX_BYTES) {
        abandon();
        return;
      }
      byte[] part = new byte[buffer.remaining()];
      buffer.get(part);
      bytes.writeBytes(part);
    }
  }

  private void abandon() {
    body.complete(Optional.empty());
    Objects.requireNonNull(subscription).cancel();
  }

  @Override
  public void onError(Throwable failure) {
    body.completeExceptionally(failure);
  }

  @Override
  public void onComplete() {
    body.complete(Optional.of(bytes.toByteArray()));
  }
}
