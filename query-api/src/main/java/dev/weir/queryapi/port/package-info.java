/** What all routes of the public port share: admission, CORS, failures and metrics. */
@NullMarked
package dev.weir.queryapi.port;

import org.jspecify.annotations.NullMarked;
