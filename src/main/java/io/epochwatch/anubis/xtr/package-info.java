/** Writes G-Nut/Anubis's xtr text report, with one class for each group of sections. */
@NullMarked
package io.epochwatch.anubis.xtr;

import org.jspecify.annotations.NullMarked;
