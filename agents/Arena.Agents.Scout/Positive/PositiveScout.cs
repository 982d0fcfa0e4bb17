using Arena.Toolkit;

namespace Arena.Agents.Scout;

/// <summary>
/// Fits x' = Ax + Bu + c by ridge regression, and applies the gain that is optimal for the fit, but for the
/// <see cref="Probes"/>. When the errors jump, it takes the plant to have changed, and starts afresh.
/// </summary>
[Agent("scout", ScoutOptions.Description)]
internal sealed class PositiveScout : IPositiveAgent
{
    /// <summary>The prior standard deviation of an entry of [A B].</summary>
    private const double EntrySize = 0.3;

    private const int MostSweeps = 20;

    private readonly PositiveProblem problem;
    private readonly LeastSquares fit;
    private readonly ValueSweep sweep;
    private readonly Probes probes;
    private readonly double[] input;
    private readonly double mostValue;
    private readonly int size;
    private readonly bool hasIntercept, hasAlarm;
    private Noise? noise;
    private double ridge, squaredValues;
    private int episode, changes;

    public PositiveScout(PositiveProblem problem, ScoutOptions options, RandomSource random)
    {
        (this.problem, size) = (problem, problem.StateCount + problem.InputCount + 1);
        (hasIntercept, hasAlarm) = (options.Has(Part.Intercept), options.Has(Part.Alarm));
        fit = new(problem.StateCount, size, forgetting: 1, regularization: 1);
        sweep = new(problem, fit);
        probes = new(problem, fit, sweep, options, random);
        input = new double[problem.InputCount];
        mostValue = 1e6 * problem.StateCosts.Concat(problem.InputCosts).Max();
    }

    public void BeginEpisode(int episode) => probes.BeginEpisode(this.episode = episode, changes);

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        noise ??= Start(state);
        probes.Choose(state, noise.Variance * squaredValues, Math.Sqrt(ridge), input);
        return input;
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
        state.CopyTo(fit.Regressor);
        action.CopyTo(fit.Regressor.AsSpan(state.Length));
        var leverage = Math.Max(0, fit.Update(step.Observation));
        var (along, squares) = (0.0, 0.0);
        for (var i = 0; i < state.Length; i++)
        {
            along += sweep.P[i] * fit.Errors[i];
            squares += fit.Errors[i] * fit.Errors[i];
        }

        if (hasAlarm && noise!.IsChange(squares / state.Length, leverage, episode))
        {
            probes.AfterChange(episode, ++changes);
            fit.Clear(ridge);
            fit.Update(step.Observation);
        }
        else
        {
            noise!.Add(along * along / squaredValues, squares / state.Length, leverage);
        }

        FollowNoise(noise.Variance / (EntrySize * EntrySize));
        Plan();
    }

    public void Publish(IDiagnostics diagnostics) => diagnostics.Record("changes seen", changes);

    /// <summary>The first state sets the unit of x.</summary>
    private Noise Start(ReadOnlySpan<double> state)
    {
        var unit = state.ToArray().Max() is > 0 and var largest ? largest : 1;
        var first = new Noise(unit, size);
        fit.Regressor[size - 1] = hasIntercept ? 0.1 * unit : 0;
        fit.Clear(ridge = first.Variance / (EntrySize * EntrySize));
        Plan();
        return first;
    }

    /// <summary>
    /// Changing the ridge is costly, so it waits for a factor of 2. A large fall at once would lose precision.
    /// </summary>
    private void FollowNoise(double wanted)
    {
        if (wanted > 2 * ridge || wanted < ridge / 2)
        {
            wanted = Math.Max(wanted, ridge / 10);
            fit.Regularize(wanted - ridge);
            ridge = wanted;
        }
    }

    /// <summary>The true p is at least s, and the cap keeps an unstable fit finite.</summary>
    private void Plan()
    {
        for (var count = 0; count < MostSweeps; count++)
        {
            var (change, p) = (sweep.Next(), sweep.P);
            squaredValues = 1e-200;
            for (var i = 0; i < p.Length; i++)
            {
                p[i] = Math.Clamp(p[i], problem.StateCosts[i], mostValue);
                squaredValues += p[i] * p[i];
            }

            if (change * change < 1e-6 * squaredValues / p.Length)
            {
                break;
            }
        }
    }
}
