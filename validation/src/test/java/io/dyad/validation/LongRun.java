package io.dyad.validation;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A test that only {@code mvn verify -Plong} runs. */
@Retention(RetentionPolicy.RUNTIME)
@Test
@EnabledIfSystemProperty(named = "dyad.long", matches = "true", disabledReason = "starts a JVM, and runs with -Plong")
@interface LongRun {}
