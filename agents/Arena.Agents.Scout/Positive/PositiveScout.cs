using Arena.Toolkit;

namespace Arena.Agents.Scout;

/// <summary>
/// Arena's own learner for positive systems, described in docs/scout.md. It fits x' = Ax + Bu + c by ridge regression,
/// and applies the gain that is optimal for the fit, but for the <see cref="Probes"/>. When the errors jump, it takes
/// the plant to have changed, and starts afresh.
/// </summary>
[Agent("scout", ScoutOptions.Description)]
internal sealed class PositiveScout : IPositiveAgent
{
    /// <summary>The prior standard deviation of an entry of [A B], which is typically a share of a flow.</summary>
    private const double EntrySize = 0.3;

    /// <summary>The constant regressor in units of x. It is small, as the mean disturbance is expected to be.</summary>
    private const double InterceptSize = 0.1;

    /// <summary>Bounds the work of a step. The next step carries on from where this one stops.</summary>
    private const int MostSweeps = 20;

    /// <summary>Planning ends when no entry of p moves by a thousandth of a typical one: this, squared.</summary>
    private const double SquaredTolerance = 1e-6;

    /// <summary>p is capped at this many times the greatest cost, which keeps an unstable fit finite.</summary>
    private const double MostValueInCosts = 1e6;

    /// <summary>Keeps |p|^2 positive, as it is a divisor.</summary>
    private const double LeastSquaredValues = 1e-200;

    /// <summary>Changing the ridge is costly, so it waits until it is wrong by this factor.</summary>
    private const double RidgeSlack = 2;

    /// <summary>The ridge falls by at most this factor at once, as more would lose precision.</summary>
    private const double MostRidgeFall = 10;

    private readonly PositiveProblem problem;
    private readonly LeastSquares fit;
    private readonly ValueSweep sweep;
    private readonly Probes probes;
    private readonly double[] input;
    private readonly double mostValue;
    private readonly bool hasIntercept;
    private readonly bool hasAlarm;
    private NoiseEstimate? noise;
    private double ridge;
    private double squaredValues;
    private int episode;
    private int changes;

    public PositiveScout(PositiveProblem problem, ScoutOptions options, RandomSource random)
    {
        this.problem = problem;
        hasIntercept = options.Has(Part.Intercept);
        hasAlarm = options.Has(Part.Alarm);
        fit = new(problem.StateCount, problem.StateCount + problem.InputCount + 1, forgetting: 1, regularization: 1);
        sweep = new(problem, fit);
        probes = new(problem, fit, sweep, options, random);
        input = new double[problem.InputCount];
        mostValue = MostValueInCosts * problem.StateCosts.Concat(problem.InputCosts).Max();
    }

    public void BeginEpisode(int episode)
    {
        this.episode = episode;
        probes.BeginEpisode(episode, changes);
    }

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        noise ??= Start(state);
        probes.Choose(state, noise.Variance * squaredValues, Math.Sqrt(ridge), input);
        return input;
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
        state.CopyTo(fit.Regressor);
        action.CopyTo(fit.Regressor[state.Length..]);
        var leverage = fit.Update(step.Observation);
        leverage = Math.Max(0, leverage);

        var (alongValues, perEntry) = SquaredErrors();
        var hasChanged = hasAlarm && noise!.DetectChange(perEntry, leverage, episode);
        if (hasChanged)
        {
            changes++;
            probes.AfterChange(episode, changes);
            fit.Reset(ridge);
            fit.Update(step.Observation);
        }
        else
        {
            noise!.Add(alongValues, perEntry, leverage);
        }

        MoveRidgeTowards(RidgeFor(noise!));
        Plan();
    }

    public void Publish(IDiagnostics diagnostics) => diagnostics.Record("changes seen", changes);

    /// <summary>The ridge at which the fit is the posterior mean: the noise's variance over the prior's.</summary>
    private static double RidgeFor(NoiseEstimate noise) => noise.Variance / (EntrySize * EntrySize);

    /// <summary>The first state sets the unit of x.</summary>
    private NoiseEstimate Start(ReadOnlySpan<double> state)
    {
        var largest = state.ToArray().Max();
        var unit = largest > 0 ? largest : 1;
        var first = new NoiseEstimate(unit, fit.Regressor.Length);
        fit.Regressor[^1] = hasIntercept ? InterceptSize * unit : 0;
        ridge = RidgeFor(first);
        fit.Reset(ridge);
        Plan();
        return first;
    }

    /// <summary>The square of the last error in the direction of p, and the mean square of its entries.</summary>
    private (double AlongValues, double PerEntry) SquaredErrors()
    {
        var errors = fit.Errors;
        var p = sweep.P;
        var along = 0.0;
        var squares = 0.0;
        for (var i = 0; i < errors.Length; i++)
        {
            along += p[i] * errors[i];
            squares += errors[i] * errors[i];
        }

        return (along * along / squaredValues, squares / errors.Length);
    }

    private void MoveRidgeTowards(double wanted)
    {
        if (wanted > RidgeSlack * ridge || wanted < ridge / RidgeSlack)
        {
            var next = Math.Max(wanted, ridge / MostRidgeFall);
            fit.Regularize(next - ridge);
            ridge = next;
        }
    }

    /// <summary>Value iteration on the fit, held to what is known: the true p is at least s, and finite.</summary>
    private void Plan()
    {
        var p = sweep.P;
        for (var count = 0; count < MostSweeps; count++)
        {
            var move = sweep.Next();
            squaredValues = LeastSquaredValues;
            for (var i = 0; i < p.Length; i++)
            {
                p[i] = Math.Clamp(p[i], problem.StateCosts[i], mostValue);
                squaredValues += p[i] * p[i];
            }

            if (move * move < SquaredTolerance * squaredValues / p.Length)
            {
                break;
            }
        }
    }
}
