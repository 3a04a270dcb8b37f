/** JMH benchmarks of the steps that every commit takes. */
@NullMarked
package dev.weir.bench.micro;

import org.jspecify.annotations.NullMarked;
