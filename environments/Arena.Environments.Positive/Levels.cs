using static System.FormattableString;

namespace Arena.Environments.Positive;

/// <summary>The size of the disturbance, and what ends an episode.</summary>
/// <param name="Noise">The size of w, which all plants share.</param>
/// <param name="Stops">By plant, the sum of x below which an episode ends.</param>
/// <param name="StepLimit">Steps after which an episode is truncated.</param>
internal sealed record Levels(double Noise, double[] Stops, int StepLimit)
{
    /// <summary>The paper's step limit serves a flow that drains within half of it.</summary>
    private const int MaxQuickSteps = PaperExample.StepLimit / 2;

    /// <summary>The step limit of a slower flow lets a policy be this many times slower than the optimal one.</summary>
    private const int Slowness = 4;

    /// <summary>Bounds the work of finding a noise floor under a step limit far longer than the flow needs.</summary>
    private const int MaxFloorSteps = 1000;

    /// <summary>A noise floor within this share of the paper's is the paper's, and gets exactly its level.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Obeys the options that are given. The others are the paper's, scaled as far as a plant needs.</summary>
    public static Levels Choose(PositiveModel[] plants, FlowOptions options, IWarnings warnings)
    {
        var givenNoise = options.Disturbance == DisturbanceKind.None ? 0 : options.Noise;
        if (givenNoise is { } size && options is { Stop: { } level, StepLimit: { } limit })
        {
            return new(size, Array.ConvertAll(plants, _ => level), limit);
        }

        var flows = Array.ConvertAll(plants, plant => new OptimalFlow(plant));
        var drainSteps = flows.Max(flow => flow.Steps);
        var neededSteps = drainSteps <= MaxQuickSteps ? PaperExample.StepLimit : Slowness * drainSteps;
        var stepLimit = options.StepLimit ?? neededSteps;
        var floorSteps = Math.Min(stepLimit, Math.Max(MaxFloorSteps, neededSteps));
        var paperFloor = new OptimalFlow(PaperExample.Model).Floor(floorSteps);
        var floors = Array.ConvertAll(flows, flow => flow.IsScalable ? flow.Floor(floorSteps) / paperFloor : 1);
        var noise = givenNoise ?? flows.Zip(floors, (flow, floor) => DefaultNoise(flow, floor, options)).Min();

        double DefaultStop(PositiveModel plant, int index)
        {
            var flow = flows[index];
            var mean = noise * MeanOfUnitNoise(options.Disturbance);
            if (plant == PaperExample.Model && mean <= PaperExample.MeanDisturbance)
            {
                return PaperExample.Stop;
            }

            if (mean == 0)
            {
                return Math.Min(PaperExample.Stop * flow.StartMass, flow.SafeStop);
            }

            var stop = StopAboveFloor(floors[index], mean);
            if (!flow.IsScalable || stop <= flow.HighestStop)
            {
                return stop;
            }

            warnings.Warn(
                Invariant($"The option noise is {noise}, which alone keeps the sum of x near {stop:G3}. That hides ")
                + Invariant($"the flow from x0, whose sum is {flow.StartMass:G3}, so episodes may run to the step ")
                + "limit. Lower noise, or leave it out.");
            return flow.SafeStop;
        }

        return new(noise, [.. plants.Select((plant, index) => options.Stop ?? DefaultStop(plant, index))], stepLimit);
    }

    /// <summary>
    /// The paper's noise, unless its floor would hide the flow. Then it is lowered until episodes can end at a safe
    /// level, and at the one that the user gave.
    /// </summary>
    private static double DefaultNoise(OptimalFlow flow, double relativeFloor, FlowOptions options)
    {
        var neededStop = StopAboveFloor(relativeFloor, PaperExample.MeanDisturbance);
        if (!flow.IsScalable || neededStop <= flow.SafeStop)
        {
            return PaperExample.Noise;
        }

        var stop = options.Stop > 0 ? Math.Min(options.Stop.Value, flow.SafeStop) : flow.SafeStop;
        return PaperExample.Noise * stop / neededStop;
    }

    /// <summary>The paper's 0.04, scaled by how the noise floor compares with that of the paper's experiment.</summary>
    private static double StopAboveFloor(double relativeFloor, double meanDisturbance)
    {
        var ratio = relativeFloor * meanDisturbance / PaperExample.MeanDisturbance;
        return PaperExample.Stop * (Math.Abs(ratio - 1) < Rounding ? 1 : ratio);
    }

    /// <summary>About the most that a state gains in a step on average, where x is near 0 and the noise is 1.</summary>
    private static double MeanOfUnitNoise(DisturbanceKind kind) => kind switch
    {
        DisturbanceKind.Uniform or DisturbanceKind.Gaussian or DisturbanceKind.Bursts => 0.5,
        DisturbanceKind.Adversary => 1,
        _ => 0,
    };
}
