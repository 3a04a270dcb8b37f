/** Made-up musicians and listeners who keep the network busy. */
@NullMarked
package dev.weir.sandbox.demo;

import org.jspecify.annotations.NullMarked;
