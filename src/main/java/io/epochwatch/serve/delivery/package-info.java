/**
 * Delivers one message to a webhook, in the format of its service, or by e-mail. What is sent and
 * when is decided in {@code serve.notify}.
 */
@NullMarked
package io.epochwatch.serve.delivery;

import org.jspecify.annotations.NullMarked;
