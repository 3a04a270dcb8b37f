/** Who this service is, and which pages may act for a viewer. */
@NullMarked
package dev.weir.queryapi.service;

import org.jspecify.annotations.NullMarked;
