namespace Arena.Engine;

internal enum ViewKind
{
    /// <summary>Every state has the same number of actions.</summary>
    Uniform,

    /// <summary>Also, costs are from 0 to 1, an episode has exactly H steps, and the goal is a free state.</summary>
    Horizon,

    /// <summary>
    /// Also, costs are from 0 to 1, and the one episode rests at the free goal for a mean of H steps.
    /// </summary>
    Continuing,
}

/// <summary>The form in which an entry asks to be shown an SSP.</summary>
/// <param name="Kind">The form.</param>
/// <param name="Horizon">H; null for Arena to choose it.</param>
/// <param name="MaxCost">The cost that is shown as 1; null for the model's greatest.</param>
internal sealed record ViewRequest(ViewKind Kind, int? Horizon = null, double? MaxCost = null)
{
    /// <summary>The words of a tournament file, in the order of <see cref="ViewKind"/>.</summary>
    public static string[] Names { get; } = ["uniform", "horizon", "continuing"];

    public string Name => Names[(int)Kind];

    /// <summary>Null for a word that names no view.</summary>
    public static ViewRequest? Named(string? word) =>
        Array.IndexOf(Names, word) is >= 0 and var index ? new((ViewKind)index) : null;
}
