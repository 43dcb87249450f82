using CpEngine.Extending;

namespace CpEngine.Branching;

/// <summary>Asks each phase in turn.</summary>
internal sealed class SequenceSearch : Search
{
    readonly Search[] phases;

    /// <summary>Nested sequences are opened up, so that one built phase by phase in a loop needs no deep stack.</summary>
    public SequenceSearch(Search[] phases) =>
        this.phases = [.. phases.SelectMany(phase => phase is SequenceSearch inner ? inner.phases : [phase])];

    public override Brancher CreateBrancher(Setup setup) =>
        new SequenceBrancher(Array.ConvertAll(phases, phase => phase.CreateBrancher(setup)));

    sealed class SequenceBrancher(Brancher[] phases) : Brancher
    {
        public override Literal? Decide(BranchingContext context)
        {
            foreach (var phase in phases)
            {
                if (phase.Decide(context) is { } decision)
                {
                    return decision;
                }
            }

            return null;
        }
    }
}
