/** The admin port: what an operator, a probe or Prometheus asks of a running instance. */
@NullMarked
package dev.weir.admin;

import org.jspecify.annotations.NullMarked;
