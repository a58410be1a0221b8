using HpcFrft.Estimation;
using HpcFrft.Pricing;
using static System.FormattableString;

namespace HpcFrft.Cli.Input;

/// <summary>
/// Turns the rows of an option chain into <see cref="MarketQuote"/>s, in fractions and in the strikes' currency.
/// </summary>
internal sealed class QuoteTable
{
    /// <summary>A median volatility above 300% a year is in percent.</summary>
    private const double HighestUsualVolatility = 3;

    /// <summary>A yield between this and <see cref="Units.HighestUsualRate"/> may be a fraction or percent.</summary>
    private const double HighestPlainYield = 0.15;

    /// <summary>To reach this discount factor, a rate of -1% would have to last for 70 years.</summary>
    private const double LargestDiscount = 2;

    private static readonly Column Forward = new("forward", "forwardprice", "fwd", "future", "futures", "f");
    private static readonly Column Discount = new("discount", "discountfactor", "df");
    private static readonly Column Spot =
        new("spot", "spotprice", "underlyingprice", "underlyinglast", "underlying", "s");
    private static readonly Column Rate = new("rate", "interestrate", "riskfreerate", "riskfree", "rf", "r");
    private static readonly Column Dividend = new("dividend", "dividendyield", "divyield", "div", "q");
    private static readonly Column Weight = new("weight", "weights");

    private static readonly Column Type =
        new("optiontype", "type", "callput", "putcall", "cp", "cpflag", "right", "kind", "side", "optiontyp", "flag");

    private static readonly string[] DeribitKeys = ["underlyingindex", "markiv", "estimateddeliveryprice"];

    private readonly TextTable _table;
    private readonly int _symbols;
    private readonly bool _isDeribit, _isSurface;
    private readonly bool? _inPercent;
    private readonly QuoteColumns[] _sides;
    private readonly Dictionary<Column, int> _fields = [];
    private readonly Dictionary<int, List<double>> _numbers = [];
    private readonly OptionType?[] _types;
    private readonly double[] _maturities;
    private readonly double? _spotInTitle;

    /// <summary>Reads and checks every column that is used.</summary>
    /// <param name="table">The chain.</param>
    /// <param name="asOf">The date of --as-of.</param>
    /// <param name="inPercent">Whether volatilities are in percent, if the user said so.</param>
    public QuoteTable(TextTable table, Moment? asOf, bool? inPercent)
    {
        (_table, _inPercent, _symbols) = (table, inPercent, ContractSymbol.FieldIn(table));
        _spotInTitle = FileTitle.Spot(table);
        _isDeribit = _symbols >= 0
            ? table.Mostly(_symbols, cell => ContractSymbol.Read(cell)?.IsDeribit == true)
            : Heading.Find(table.Layout.Headings, DeribitKeys).Length > 0;
        MaturityColumn maturity = MaturityColumn.Find(table, asOf is not null)
            ?? throw new BadInputException($"{table.File.Name} has no column named maturity or expiry.");
        FindMarketColumns();

        // A surface that has all that a calibration needs is taken as it is.
        int volatility = Has(Forward) && Has(Discount) ? table.Find(QuoteColumns.Volatility) : -1;
        _sides = volatility >= 0 ? [new(null, volatility, volatility, IsVolatility: true)] : QuoteColumns.Find(table);
        if (_sides.Length == 0)
            throw new BadInputException($"{table.File.Name} has no numbers under bid and ask, price or volatility.");
        _types = volatility >= 0 || _sides[0].Type is not null ? new OptionType?[table.Count] : Types();
        _isSurface = _sides[0] is { Type: null, IsVolatility: true } side && side.Bid == side.Ask && _types[0] is null;

        _maturities = maturity.Years(ReadNumbers(maturity.Numbers), asOf);
        if (maturity.Numbers.Length > 0)
            RequireSign(maturity.Field, allowsZero: !_isSurface);
    }

    /// <summary>The columns of the quotes, for a message.</summary>
    public string Source
    {
        get
        {
            string[] names = [.. QuotedFields().Select(_table.Layout.NameOf).Distinct()];
            return (names.Length == 1 ? "column " : "columns ") + string.Join(", ", names);
        }
    }

    public InputFile File => _table.File;

    public int LineOf(int quote) => _table.Line(quote / _sides.Length);

    public double? SpotOf(int quote) => At(Spot, quote / _sides.Length) ?? _spotInTitle;

    public double? RateOf(int quote) => At(Rate, quote / _sides.Length);

    public double? DividendOf(int quote) => At(Dividend, quote / _sides.Length);

    /// <summary>Every row's quotes, with the forward and the discount factor if the row has them.</summary>
    public MarketQuote[] Quotes()
    {
        bool inCoins = PricesAreInCoins();
        List<MarketQuote> quotes = [];
        for (int row = 0; row < _table.Count; row++)
        {
            double maturity = _maturities[row];
            double strike = At(ChainReader.Strike, row) ?? ContractSymbol.At(_table, row, _symbols).Strike;
            double? forward = At(Forward, row);

            // Deribit's price in coins is the undiscounted price over the forward.
            double unit = inCoins ? forward!.Value : 1;
            foreach (QuoteColumns side in _sides)
            {
                (double bid, double ask) = (_numbers[side.Bid][row], _numbers[side.Ask][row]);
                OptionType? type = side.Type ?? _types[row];
                double middle = bid > 0 && ask >= bid ? (bid / 2) + (ask / 2) : 0;
                MarketQuote quote = side.IsVolatility
                    ? MarketQuote.FromVolatility(type, maturity, strike, middle)
                    : MarketQuote.FromBidAsk(type!.Value, maturity, strike, unit * bid, unit * ask);
                double? discount = inCoins ? 1 : At(Discount, row);
                quotes.Add(quote with { Forward = forward, Discount = discount, Weight = At(Weight, row) ?? 1 });
            }
        }
        return [.. quotes];
    }

    private int[] QuotedFields() => [.. _sides.SelectMany(side => (int[])[side.Bid, side.Ask]).Distinct()];

    private bool Has(Column column) => _fields.ContainsKey(column);

    private double? At(Column column, int row) =>
        _fields.TryGetValue(column, out int field) ? _numbers[field][row] : null;

    private void FindMarketColumns()
    {
        foreach (Column column in (Column[])[ChainReader.Strike, Forward, Discount, Spot, Rate, Dividend, Weight])
        {
            // "Underlying" may hold a ticker. A column under its own name is always read, so that its faults show.
            int field = _table.Find(column);
            if (field < 0)
                continue;
            bool isCertain = column == ChainReader.Strike || _table.Layout.Headings[field].Key == column.Name;
            if (isCertain || _table.HoldsNumbers(field))
                _fields[column] = field;
        }

        // Deribit's underlying is the future of the option's expiry.
        if (_isDeribit && !Has(Forward) && Has(Spot) && _table.Layout.Headings[_fields[Spot]].Key == "underlyingprice")
        {
            _fields[Forward] = _fields[Spot];
            _fields.Remove(Spot);
            _fields.Remove(Rate);
        }
    }

    /// <summary>Each row's type, from a column of calls and puts under any heading, or else from its symbol.</summary>
    private OptionType?[] Types()
    {
        IEnumerable<int> rows = Enumerable.Range(0, _table.Count);
        int field = Type.FieldsIn(_table.Layout.Headings).Concat(Enumerable.Range(0, _table.Layout.Width))
            .FirstOrDefault(field => _table.Mostly(field, cell => QuoteColumns.TypeOf(cell) is not null), -1);
        if (field >= 0)
        {
            return [.. rows.Select(row => QuoteColumns.TypeOf(_table[row, field])
                ?? throw new BadInputException($"{_table.Describe(row, field)} is neither call nor put."))];
        }
        if (_symbols >= 0)
            return [.. rows.Select(row => ContractSymbol.At(_table, row, _symbols).Type)];
        return _sides[0].IsVolatility ? new OptionType?[_table.Count] : throw new BadInputException(
            $"{File.Name} does not say which prices are calls and which are puts. "
            + "Add a column named type, or name the columns call and put.");
    }

    private List<double>[] ReadNumbers(NumberField[] last)
    {
        // A surface has a volatility in every row. A chain has gaps, where bids and asks may also be NaN.
        bool isVolatility = _sides[0].IsVolatility, hasTwoSides = _sides[0].Bid != _sides[0].Ask;
        bool IsAbsent(string cell) =>
            !_isSurface && (Cell.IsMissing(cell) || (hasTwoSides && cell.ToUpperInvariant() is "NAN"));
        int[] quoted = QuotedFields();
        NumberField[] all =
        [
            .. quoted.Select(field => new NumberField(field, IsAbsent, AllowsPercent: isVolatility)),
            .. _fields.Select(entry => new NumberField(entry.Value, AllowsPercent: IsYield(entry.Key))),
            .. last,
        ];
        List<double>[] numbers = _table.Numbers(all);
        foreach ((NumberField column, List<double> values) in all.Zip(numbers))
            _numbers[column.Field] = values;

        foreach (int field in quoted)
            RequireSign(field, allowsZero: !_isSurface);
        if (isVolatility)
            FromPercent(quoted, HighestUsualVolatility, _inPercent, " --volatility-unit overrules this.");
        foreach ((Column column, int field) in _fields)
        {
            if (IsYield(column))
                SettleYield(column, field);
            else
                RequireSign(field, allowsZero: column == Weight);
        }
        if (!isVolatility && _fields.TryGetValue(Discount, out int discounts))
        {
            const string Fault = "is too large for a discount factor, which is the price today of 1 paid at expiry.";
            _table.Require(discounts, _numbers[discounts], value => value <= LargestDiscount, Fault);
        }
        return numbers;
    }

    private static bool IsYield(Column column) => column == Rate || column == Dividend;

    private void SettleYield(Column column, int field)
    {
        FromPercent([field], Units.HighestUsualRate, inPercent: null, advice: "");
        int row = _numbers[field].FindIndex(yield => Math.Abs(yield) > HighestPlainYield);
        if (row >= 0 && !_table[row, field].Contains('%'))
        {
            File.Warn(Invariant($"{_table.Describe(row, field)} is read as {100 * _numbers[field][row]:G6}% a year. ")
                + $"--{column.Name} overrules the column.");
        }
    }

    private void RequireSign(int field, bool allowsZero)
    {
        string fault = allowsZero ? "is negative." : "is not positive.";
        _table.Require(field, _numbers[field], value => allowsZero ? !(value < 0) : value > 0, fault);
    }

    /// <summary>
    /// Divides columns by 100 if their heading or their size shows percent. Cells with a % are fractions by now.
    /// </summary>
    private void FromPercent(int[] fields, double highestUsual, bool? inPercent, string advice)
    {
        (int Field, int Row)[] bare = [.. fields
            .SelectMany(field => Enumerable.Range(0, _table.Count).Select(row => (field, row)))
            .Where(cell => Math.Abs(_numbers[cell.field][cell.row]) > 0)
            .Where(cell => !_table[cell.row, cell.field].Contains('%'))];
        bool isLarge = 2 * bare.Count(cell => Math.Abs(_numbers[cell.Field][cell.Row]) > highestUsual) > bare.Length;
        bool isMarked = _table.Layout.Headings[fields[0]].Unit is "%" or "percent" or "pct" or "in %";
        if (!(inPercent ?? (isMarked || isLarge)))
            return;
        foreach ((int field, int row) in bare)
            _numbers[field][row] /= 100;
        if (inPercent is null && !isMarked)
            File.Warn(Invariant($"{File.Name}: column {_table.Layout.NameOf(fields[0])} is read as percent.{advice}"));
    }

    /// <summary>Deribit quotes in the coin itself, unless the symbol names a currency, as SOL_USDC does.</summary>
    private bool PricesAreInCoins()
    {
        bool namesCurrency = _symbols >= 0 && _table.Mostly(_symbols, cell => cell.Contains('_'));
        if (!_isDeribit || _sides[0].IsVolatility || namesCurrency)
            return false;

        // Most options cost less than one coin, so larger prices have been converted already.
        List<double> asks = _numbers[_sides[0].Ask];
        if (2 * asks.Count(ask => ask > 1) > asks.Count(ask => ask > 0))
            return false;
        if (!Has(Forward))
            throw new BadInputException($"{File.Name} has prices in coins, but no column underlying_price.");
        File.Warn($"{File.Name}: prices are in coins, and are multiplied by each row's forward, "
            + $"in column {_table.Layout.NameOf(_fields[Forward])}.");
        return true;
    }
}
