/** Stands in for G-Nut/Anubis: takes its configuration, and writes its xtr and XML reports. */
@NullMarked
package io.epochwatch.anubis;

import org.jspecify.annotations.NullMarked;
