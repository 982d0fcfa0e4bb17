namespace Arena.Engine;

/// <summary>One choice of a stated policy.</summary>
/// <param name="State">The state or block.</param>
/// <param name="Action">The action or input.</param>
/// <param name="Weight">Its chance, or its share of the block's limit.</param>
/// <param name="Regret">What it costs more than the best choice; null with no model.</param>
internal sealed record PolicyChoice(string State, string Action, double Weight, double? Regret);
