/** Words the alerts as messages, and posts them to the configured addresses. */
@NullMarked
package io.epochwatch.serve.notify;

import org.jspecify.annotations.NullMarked;
