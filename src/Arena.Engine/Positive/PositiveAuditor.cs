using static System.FormattableString;

namespace Arena.Engine;

/// <summary>Applies random gains, and fails the run where a step contradicts the environment's stated model.</summary>
internal sealed class PositiveAuditor(PositiveRun run, IPositiveEnvironment environment, RandomSource random)
    : IPositiveAgent
{
    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        var firstInput = run.Problem.FirstInput;
        int[] gain = [.. firstInput.Zip(firstInput.Skip(1), (first, next) => random.Next(next - first + 1))];
        var input = new double[run.Problem.InputCount];
        run.Problem.ApplyGain(gain, state, input);
        return input;
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
        if (run.Oracle?.Model is not { } model)
        {
            return;
        }

        var cost = model.Problem.Cost(state, action);
        if (!Audit.Agree(step.Cost, cost))
        {
            throw new RuleException(Invariant($"the step cost {step.Cost}, but the model's s'x + r'u is {cost}"));
        }

        var undisturbed = new double[state.Length];
        var disturbance = environment.Disturbance;
        model.Advance(state, action, undisturbed);
        for (var i = 0; i < undisturbed.Length; i++)
        {
            var expected = Math.Max(0, undisturbed[i] + (disturbance.IsEmpty ? 0 : disturbance[i]));
            if (!Audit.Agree(expected, step.Observation[i]))
            {
                throw new RuleException(
                    Invariant($"x[{i}] became {step.Observation[i]}, but the model and Disturbance give {expected}"));
            }
        }
    }
}
