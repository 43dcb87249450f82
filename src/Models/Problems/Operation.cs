namespace CpEngine.Models;

/// <summary>Work on one machine: a step of a job's route, or one way to do such a step.</summary>
/// <param name="Machine">The machine, numbered from 0.</param>
/// <param name="Duration">How long it takes, in engine units.</param>
public readonly record struct Operation(int Machine, long Duration)
{
    internal void Check(in NameList jobs, int job, int step, int machineCount)
    {
        if ((uint)Machine >= (uint)machineCount || !Require.IsAmount(Duration))
        {
            throw Fault($"Operation {step + 1} of job '{jobs[job]}'", job, machineCount);
        }
    }

    InvalidProblemException Fault(string owner, int job, int machineCount) => Require.IsAmount(Duration)
        ? new InvalidProblemException($"{owner} is on machine {Machine}, but machines are numbered from 0 to {machineCount - 1}.", job)
        : Require.BadAmount(Duration, owner, "duration", job);
}
