namespace LgReliability.Reports.Plots;

/// <summary>How a line is drawn, in a chart and in its key.</summary>
internal sealed record Pen(string Color, double Thickness, bool IsDashed = false)
{
    private static readonly string[] RivalColors = ["#c8681a", "#2a8a5c", "#8a4fb0", "#b83a5e", "#7a7320", "#1a8fa3", "#7d5a44"];

    public static Pen Fitted { get; } = new("#1f63b5", 2);

    public static Pen Observed { get; } = new("#22272e", 1.2);

    public static Pen Watched { get; } = new("#b8c0ca", 1);

    public static Pen Unseen { get; } = new("#efe9df", 10);

    /// <summary>The pen of the model at this place in a list: the first is solid, and the others are dashed.</summary>
    public static Pen OfModel(int place) => place == 0 ? Fitted : new(RivalColors[(place - 1) % RivalColors.Length], 1.5, IsDashed: true);
}
