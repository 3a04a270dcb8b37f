/** Made-up musicians, writers and their audience, who keep the network busy. */
@NullMarked
package dev.weir.sandbox.demo;

import org.jspecify.annotations.NullMarked;
