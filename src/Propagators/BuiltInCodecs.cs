using CpEngine.Extending;
using CpEngine.Saving;

namespace CpEngine.Propagators;

/// <summary>
/// Lists the codecs of the built-in constraints and their data. Each stands in the class that it saves.
/// </summary>
internal static class BuiltInCodecs
{
    /// <summary>The table of these and of a caller's own.</summary>
    public static CodecTable With(IEnumerable<Codec>? codecs) => new(
        [
            AllDifferent.Codec,
            Alternative.Codec,
            Automaton.Codec,
            Batches.Codec,
            BinPacking.Codec,
            Circuit.Codec,
            Cumulative.Codec,
            FlowTime.Codec,
            GlobalCardinality.Codec,
            IntervalSpan.Codec,
            Inverse.Codec,
            LeastFlow.Codec,
            LexicographicOrder.Codec,
            Lineup.Codec,
            MinimumUsage.Codec,
            NeighbourRule.Codec,
            NoCrossingBreaks.Codec,
            NoOverlap.Codec,
            NoOverlap2D.Codec,
            NoOverlapWithSetups.Codec,
            NoStartInBreaks.Codec,
            PauseOverBreaks.Codec,
            PausingCumulative.Codec,
            PositionRule.Codec,
            Regular.Codec,
            Regular.NegationCodec,
            Reservoir.Codec,
            ResourceLimit.Codec,
            SameOrderRule.Codec,
            SameState.Codec,
            SetupCostRule.Codec,
            SetupTimes.Codec,
            SetupWorkRule.Codec,
            StepFunction.Codec,
            Subcircuit.Codec,
            Table.Codec,
            Table.NegationCodec,
            ThresholdFlow.Codec,
            ValuePrecedence.Codec,
            WorkAtSpeed.Codec,
            WorkCalendar.Codec,
        ],
        codecs);
}
