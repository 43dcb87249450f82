using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>Turns objectives, and the rules that no timeline keeps, into charges to accounts.</summary>
internal sealed class AccountReader(List<Activity> tasks, QuantityCompiler compiler, int objectiveCount)
{
    /// <summary>A sum of more terms than this gets an account, so that a move pays only for those it changes.</summary>
    const int LongSum = 6;

    /// <summary>What each account holds before anything is charged.</summary>
    public List<long> Accounts { get; } = [.. new long[1 + objectiveCount]];

    public List<Term> Terms { get; } = [];

    /// <summary>The variables that are the total setup cost of a machine.</summary>
    public Dictionary<VariableInfo, Machine> Meters { get; } = [];

    /// <summary>
    /// Charges a sum to an account. Atoms that cannot be evaluated are offered elsewhere, or left out.
    /// </summary>
    public void Charge(int account, LinearForm form, Action<Expr, long> otherwise)
    {
        Accounts[account] += form.Constant;
        foreach (var (atom, weight) in form.Terms)
        {
            if (compiler.Of(atom) is { } value)
            {
                Charge(account, value, weight);
            }
            else if (MeterOf(atom) is { } machine)
            {
                machine.Charges = [.. machine.Charges, (account, weight)];
            }
            else
            {
                otherwise(atom, weight);
            }
        }
    }

    public void Require(SumFact row)
    {
        if (Meters.Count > 0 && row.Form.Terms.Exists(term => MeterOf(term.Atom) is not null))
        {
            if (row.Form.Terms.TrueForAll(term => MeterOf(term.Atom) is not null || compiler.Of(term.Atom) is not null))
            {
                Accounts.Add(row.Slack);
                Charge(Accounts.Count - 1, row.Form, (_, _) => { });
            }
        }
        else if (row.Form.Terms.Exists(term => term.Atom.IsOptional))
        {
            Require(compiler.Violation(row.Form, row.Slack, row.IsEquation ? Relation.Equal : Relation.AtMost));
        }
        else if (compiler.Of(row.Form.Terms, row.Form.Constant + row.Slack) is { } excess)
        {
            Require(excess);
            Require(row.IsEquation ? QuantityCompiler.SumOf([(excess, -1)], 0) : null);
        }
    }

    /// <summary>Asks that a quantity be at most 0.</summary>
    public void Require(Quantity? excess)
    {
        if (excess is null or Quantity.Constant
            || (excess.Reads is [>= 0 and var only] && !excess.ReadsTimes && Fold(excess, only)))
        {
            return;
        }

        if (excess is Quantity.Latest { Floor: <= 0 } latest && latest.Members.All(member => member.IfAbsent <= 0))
        {
            foreach (var (@event, offset, _) in latest.Members)
            {
                Array.ForEach(
                    tasks[@event >> 1].Modes, m => LagReader.Narrow(m, @event % 2 == 1, -Limits.MaxValue, -offset));
            }
        }
        else if (excess is Quantity.Sum { Terms.Length: > LongSum })
        {
            Accounts.Add(0);
            Charge(Accounts.Count - 1, excess, 1);
        }
        else
        {
            Terms.Add(new(TaskSystem.Overrun, 1, QuantityCompiler.MaxOf([QuantityCompiler.Zero, excess])));
        }
    }

    /// <summary>Tells each task which terms read it.</summary>
    public void Distribute()
    {
        var readers = new Rows<int>(tasks.Count, [.. Terms.SelectMany(
            (term, index) => term.Value.Reads.Where(read => read >= 0).Select(task => (task, index)))]);
        foreach (var task in tasks)
        {
            task.Terms = [.. readers[task.Id]];
            task.GainsFromWaiting = Array.Exists(task.Modes, mode => mode.LengthRule is { ReadsTimes: true })
                || task.Terms.Select(index => Terms[index])
                    .Any(term => term is { Account: not TaskSystem.Overrun, IsRegular: false });
        }
    }

    public void Charge(int account, Quantity value, long weight)
    {
        switch (value)
        {
            case Quantity.Constant number:
                Accounts[account] += weight * number.Value;
                break;
            case Quantity.Sum sum:
                Accounts[account] += weight * sum.Offset;
                Array.ForEach(sum.Terms, term => Charge(account, term.Value, weight * term.Weight));
                break;
            case Quantity.InMode flag:
                foreach (var mode in tasks[flag.Reads[0]].Modes.Where((_, i) => flag.Modes[i]))
                {
                    mode.Charges = [.. mode.Charges, (account, weight)];
                }

                break;
            default:
                Terms.Add(new(account, weight, value));
                break;
        }
    }

    Machine? MeterOf(Expr atom) => atom is IntVar { Info: { } info } ? Meters.GetValueOrDefault(info) : null;

    /// <summary>Charges a sum over one task's modes to those that break it. False if it is not such.</summary>
    bool Fold(Quantity excess, int task)
    {
        if (excess is not Quantity.Sum sum || !Array.TrueForAll(sum.Terms, term => term.Value is Quantity.InMode)
            || (tasks[task].Bundle is not null && sum.Offset > 0))
        {
            return false;
        }

        foreach (var (i, mode) in tasks[task].Modes.Index())
        {
            var by = sum.Offset + sum.Terms.Sum(term => ((Quantity.InMode)term.Value).Modes[i] ? term.Weight : 0);
            mode.Charges = by > 0 ? [.. mode.Charges, (TaskSystem.Overrun, by)] : mode.Charges;
        }

        return true;
    }
}
