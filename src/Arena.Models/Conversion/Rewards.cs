using static System.FormattableString;

namespace Arena.Models.Conversion;

/// <summary>
/// Turns rewards into costs that are not negative, and a discount into a chance of stopping. Every policy's value is
/// then minus its expected reward, plus one offset, so no regret changes.
/// </summary>
internal static class Rewards
{
    public static SspModel Convert(SspModel dynamics, IReadOnlyList<double> rewards, double discount)
    {
        if (discount is not (>= 0 and <= 1))
        {
            throw new InputException(Invariant($"discount is {discount}, but must be from 0 to 1."));
        }

        // With a discount every step pays the greatest reward, also in the goal. With none, only the last step can.
        var problem = dynamics.Problem;
        var greatest = Math.Max(0, rewards.Max());
        var perStep = discount < 1 ? greatest : 0;
        var offset = discount < 1 ? greatest / (1 - discount) : greatest;
        var builder = new SspModelBuilder(problem.PairCount, rewards.Count + problem.PairCount);
        for (var state = 0; state < problem.StateCount; state++)
        {
            builder.AddState();
            for (var action = 0; action < problem.ActionCount(state); action++)
            {
                var pair = problem.Pair(state, action);
                var stopping = (Chance: 0.0, Cost: 0.0);
                builder.AddAction();
                for (var k = dynamics.FirstOutcome[pair]; k < dynamics.FirstOutcome[pair + 1]; k++)
                {
                    var chance = dynamics.Probabilities[k];
                    if (dynamics.Successors[k] == problem.Goal)
                    {
                        builder.AddOutcome(SspModelBuilder.Goal, chance, offset - rewards[k]);
                        continue;
                    }

                    var cost = perStep >= rewards[k] ? perStep - rewards[k] : throw Gain(dynamics, state, action);
                    builder.AddOutcome(dynamics.Successors[k], discount * chance, cost);
                    stopping.Chance += chance;
                    stopping.Cost += (cost - stopping.Cost) * (chance / stopping.Chance);
                }

                builder.AddOutcome(SspModelBuilder.Goal, (1 - discount) * stopping.Chance, Math.Max(0, stopping.Cost));
            }
        }

        var model = builder.Build(dynamics.Start, dynamics.Labels).WithEndingShift(offset);
        model.ValueOffset = offset;
        return model;
    }

    private static InputException Gain(SspModel model, int state, int action) => new(
        $"state \"{model.Labels.State(state)}\", action \"{model.Labels.Action(state, action)}\" has a positive "
        + "reward that does not end the episode. Such a problem needs a discount below 1.");
}
