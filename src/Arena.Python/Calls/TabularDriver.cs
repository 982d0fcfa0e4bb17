using Arena.Engine;

namespace Arena.Python;

/// <summary>Drives a tabular run, and answers with the state.</summary>
internal sealed class TabularDriver(TabularRun run, Stepper<int> stepper) : Driver(run)
{
    private Stepper<int> stepper = stepper;

    public override Stepper Stepper => stepper;

    /// <summary>The most that a step can cost; null if the environment does not tell.</summary>
    public double? MaxCost => Table.MaxCost;

    private TabularRun Table => (TabularRun)Run;

    /// <summary>
    /// Is told that the script joins its episodes. Where that would change the optimum, a tournament's run is played
    /// through the continuing view, and this returns true.
    /// </summary>
    public bool Join(bool hasUnitRewards)
    {
        using var pause = Run.Context.Position.SetUp();
        if (Table.ViewSolver?.JoiningKeepsOptimum(bonus: hasUnitRewards ? UnitOfRewards : 0) != false)
        {
            return false;
        }

        var isInTournament = stepper.Record is null;
        Warn("Joining the episodes, as play_continuing does,", isInTournament
            ? "So the learner plays as with view: continuing. Give its entry that key"
            : "In a tournament, give the learner's entry view: continuing");
        if (isInTournament)
        {
            Run.Card.View = new(Table, new(ViewKind.Continuing));
            stepper = new ViewStepper(new(stepper.Copies, stepper.Handle, Table.Problem), Run.Card.View);
        }

        return isInTournament;
    }

    /// <summary>Is told that the script plays episodes with unitRewards.</summary>
    public void CheckUnitRewards()
    {
        using var pause = Run.Context.Position.SetUp();
        if (Table.ViewSolver?.UnitRewardsKeepOptimum(UnitOfRewards) == false)
        {
            Warn("Summing unitRewards over an episode", "Give the learner's entry view: horizon or view: continuing");
        }
    }

    protected override int ShowStart(SharedBlock block) => stepper.State;

    protected override int Advance(SharedBlock block)
    {
        if (!stepper.TryStep(block.Action, out var step))
        {
            return Outcome.Over;
        }

        block.WriteState(step.Observation);
        block.WriteCost(step.Cost);
        return Outcome.Of(step, step.Observation);
    }

    /// <summary>The cost, in the model's own unit, that takes away a step's whole reward.</summary>
    private double UnitOfRewards => MaxCost > 0 ? MaxCost.Value / Table.Unit : 1;

    private void Warn(string cause, string remedy) => Run.Context.Host.Warnings.Warn(
        $"{cause} changes the optimal policy of \"{Run.Context.Streams.Environment}\". {remedy}.");
}
