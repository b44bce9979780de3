package io.dyad.validation;

import java.util.stream.IntStream;

@BackendContract.Named("tiny-blocks")
class TinyBlocksTest extends BackendContract {
    @Override
    public int[] edgeSizes() {
        return IntStream.concat(IntStream.rangeClosed(4, 44), IntStream.of(167, 168, 169))
                .toArray();
    }

    @Override
    public int cases(int onCpu) {
        return Shared.LONG ? onCpu / 4 : Shared.draws(onCpu);
    }
}
