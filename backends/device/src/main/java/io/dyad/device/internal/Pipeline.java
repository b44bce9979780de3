package io.dyad.device.internal;

import io.dyad.device.internal.Job.Chunk;
import java.util.List;
import java.util.function.BiConsumer;

/** A chunk's steps through a {@link StagingBuffer}, where inputs wait at the start and outputs at the end. */
record Pipeline(Connection connection, int stagingSize) {
    /** Sends the inputs, beside whatever kernels are queued. */
    void send(Chunk chunk) {
        inStaging(chunk.inputs(), 0, (input, place) -> connection.upload(Connection::staging, input.at(place)));
    }

    /** Queues the kernels, after which the staging buffer is free for other inputs. */
    void start(Chunk chunk) {
        inStaging(
                chunk.inputs(),
                0,
                (input, place) ->
                        connection.tellStaging(staging -> staging.deliver(place, input.place(), input.length())));
        chunk.launches().run();
    }

    /** Queues the outputs' move to the staging buffer, after which the kernels' buffer is free for another chunk. */
    void stash(Chunk chunk) {
        forOutputs(
                chunk,
                (output, place) ->
                        connection.tellStaging(staging -> staging.stash(output.place(), place, output.length())));
    }

    /** Fetches the outputs, beside whatever kernels are queued. */
    void fetch(Chunk chunk) {
        forOutputs(chunk, (output, place) -> connection.download(Connection::staging, output.at(place)));
    }

    private void forOutputs(Chunk chunk, BiConsumer<Transfer, Integer> action) {
        int length = chunk.outputs().stream().mapToInt(Transfer::length).sum();
        inStaging(chunk.outputs(), stagingSize - length, action);
    }

    private static void inStaging(List<Transfer> transfers, int start, BiConsumer<Transfer, Integer> action) {
        int place = start;
        for (Transfer transfer : transfers) {
            if (transfer.length() > 0) {
                action.accept(transfer, place);
            }
            place += transfer.length();
        }
    }
}
