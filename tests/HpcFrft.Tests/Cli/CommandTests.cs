using System.Xml.Linq;
using HpcFrft.Fftw;
using HpcFrft.Simd;

namespace HpcFrft.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private const string Price = "price --model heston:v0=0.04,kappa=4,theta=0.25,xi=1,rho=-0.5 --spot 100 --rate 0.01 --dividend 0.02";
    private const string Grid = "density --model paper-vg-star --from -1 --to 1 --points 5";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("rectangle", "managed")]
    [InlineData("direct", "managed")]
    [InlineData("weighted", "fftsharp")]
    [InlineData("qn", "managed")]
    [InlineData("nq", "managed")]
    public void EachSchemeInvertsANormalLaw(string scheme, string backend)
    {
        var run = Invocation.Of($"density --model bs:sigma=0.5 --horizon 4 --from -1 --to 2 --points 4 --scheme {scheme} --order 10 --panels 500 --window 20 --backend {backend}");
        Assert.Equal("x,pdf", run.Header);
        Assert.Equal([-1, 0, 1, 2], run.Numbers("x"));
        Assert.All(run.Numbers("x").Zip(run.Numbers("pdf")), row => Expect.Near(Math.Exp(-row.First * row.First / 2) / Math.Sqrt(2 * Math.PI), row.Second, 1e-15));
    }

    [Fact]
    public void DensitiesAndQuantilesMeetATolerance()
    {
        var run = Invocation.Of("density --model paper-vg-star --at=0.11998901,-0.551 --tolerance 1e-12");
        Assert.Equal("x,pdf,cdf", run.Header);
        Expect.Near(Laws.VgStar.Density(-0.551), run.Numbers("pdf")[1], 5e-12);
        Expect.Near(Textbook.Cdf(Laws.VgStar, 0.5), Invocation.Of(Grid).Numbers("cdf")[3], 1e-10);
        Expect.Near(1.959963984540054, Invocation.Of("quantile --model BS:Sigma=1 --at=0.5,0.975").Numbers("x")[1], 1e-9);
    }

    [Fact]
    public void PricesComeInTheOrderGiven()
    {
        var run = Invocation.Of($"{Price} --maturity 1 --strikes 120,80,120");
        Assert.Equal("maturity,strike,call,put,delta,gamma", run.Header);
        Assert.Equal([120, 80, 120], run.Numbers("strike"));
        Expect.Near(7.958878113256768, run.Numbers("put")[1], 1e-8);
        Expect.Near(9.024913483457835, Invocation.Of($"{Price} --chain -", "strike,maturity\n100,2\n120,1\n").Numbers("call")[1], 1e-8);
    }

    [Fact]
    public void TransformIsTheDftForARatio()
    {
        var run = Invocation.Of("transform - --delta 1/4 --outputs 2 --shift 1", "re,im\n1,0\n2,1\n3,0\n4,0\n");
        Assert.Equal([0, 1], run.Numbers("k"));
        Assert.All(run.Numbers("re").Concat(run.Numbers("im")).Zip([-1, -2, 2, -1]), pair => Expect.Near(pair.Second, pair.First, 1e-14));
    }

    [Fact]
    public void WeightsAndInfoAreTables()
    {
        Assert.Equal("j,fraction,weight\n0,3/8,0.375\n1,9/8,1.125\n2,9/8,1.125\n3,3/8,0.375\n", Invocation.Of("weights 3").Output);
        Assert.Contains($"width,{VectorUnit.Width}\n", Invocation.Of("info").Output);
        Assert.Contains(FftwLibrary.IsAvailable ? "fftw,fftw-3." : "fftw,not found", Invocation.Of("info").Output);
    }

    [Fact]
    public void CompareShowsWhatTheWindowCutsOff()
    {
        var run = Invocation.Of("compare --model paper-vg-star --order 2");
        Assert.Equal(["tolerance", "rectangle", "direct", "weighted", "qn", "nq"], run.Texts("scheme"));
        Expect.AtMost(1e-9, run.Numbers("density_error")[0]);
        Expect.Near(4.7e-3, run.Numbers("density_error")[5], 1e-4);
        Expect.Near(3e-9, run.Numbers("window_error")[1], 5e-10);
        Expect.AtMost(1e-14, run.Numbers("qn_minus_nq")[5]);
    }

    [Theory]
    [InlineData(Grid, "density")]
    [InlineData(Price + " --maturity 1 --strikes 80,100,120", "implied volatility")]
    [InlineData(Price + " --maturity 0.001 --strikes 1000", "strike")]
    [InlineData("compare --model paper-gts --order 2 --panels 100 --points 11", "absolute error")]
    public void PlotsAreWrittenWithTheirLabels(string command, string label)
    {
        string svg = Path.Combine(_folder.FullName, "plot.svg"), png = Path.Combine(_folder.FullName, "plot.PNG");
        Assert.Equal(0, Invocation.Of([.. command.Split(' '), "--plot", svg], []).Code + Invocation.Of([.. command.Split(' '), "--plot", png], []).Code);
        Assert.Contains(label, XDocument.Load(svg).Root.Value);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(png)[1..4]);
    }

    [Theory]
    [InlineData("density --model bs:sigma=1 --at=1e5 --columns log_pdf", 3)]
    [InlineData("quantile --model bs:sigma=1 --at=2", 2)]
    public void AFailedCommandLeavesItsOutputFileAsItWas(string command, int code)
    {
        string file = Path.Combine(_folder.FullName, "kept.csv");
        File.WriteAllText(file, "before");
        Assert.Equal(code, Invocation.Of([.. command.Split(' '), "--output", file], []).Code);
        Assert.Equal(["before"], _folder.GetFiles().Select(kept => File.ReadAllText(kept.FullName)));
        Assert.Equal(0, Invocation.Of(["weights", "1", "--output", file], []).Code);
        Assert.Equal(Invocation.Of("weights 1").Output, File.ReadAllText(file));
    }

    [Fact]
    public void OutputMayBeADashOrAnEmptyFile()
    {
        string file = Path.Combine(_folder.FullName, "empty.csv");
        File.WriteAllText(file, "");
        Assert.Equal(0, Invocation.Of(["weights", "1", "--output", file], []).Code);
        Assert.Equal(File.ReadAllText(file), Invocation.Of("weights 1 --output -").Output);
    }

    [Theory]
    [InlineData("densty", "density, quantile")]
    [InlineData("weights 21", "Q")]
    [InlineData(Grid + " --tolerence 1", "--tolerence")]
    [InlineData(Grid + " --tolerance 1e-15", "--tolerance")]
    [InlineData(Grid + " --order 3", "--order")]
    [InlineData(Grid + " --at 1", "--from")]
    [InlineData(Grid + " --scheme simpson", "rectangle, direct")]
    [InlineData(Grid + " --scheme nq --panels 2000000000", "--panels")]
    [InlineData(Grid + " --scheme nq --window 0", "--window")]
    [InlineData(Grid + " --horizon -1", "--horizon")]
    [InlineData(Grid + " --backend mkl", "managed, fftw")]
    [InlineData(Grid + " --plot x.jpg", "--plot")]
    [InlineData(Grid + " --output no/such/folder.csv", "--output")]
    [InlineData("density --model paper-vg --from 0 --to 1 --points 99999999999", "--points")]
    [InlineData("density --model paper-vg --from 0,5 --to 1 --points 9", "--from")]
    [InlineData("density --model hestn:v0=1 --at 0", "heston, kou")]
    [InlineData("density --model vg:sigma=1,mu=2 --at 0", "sigma, nu, theta")]
    [InlineData("density --model vg:sigma=1,nu=2 --at 0", "theta is missing")]
    [InlineData("density --model cgmy:C=1,G=5,M=5,Y=2 --at 0", "Y must be")]
    [InlineData("density --model merton:sigma=0,lambda=1,jumpMean=0,jumpStdev=1 --at 0", "atom")]
    [InlineData("price --model paper-gts --spot 1 --maturity 1 --strikes 1", "no finite forward")]
    [InlineData(Price + " --maturity -1 --strikes 1", "--maturity")]
    [InlineData(Price + " --maturity 1 --strikes 1,-1", "--strikes")]
    [InlineData(Price + " --chain no-such.csv", "no-such.csv")]
    [InlineData("transform - --delta 1/0", "--delta")]
    [InlineData("transform --detla 1 x.csv", "'--detla'")]
    [InlineData("compare --points 1 --to abc", "--to")]
    public void BadInputIsOneLineThatNamesIt(string command, string word) => Invocation.Of(command).AssertRefused(word);

    [Fact]
    public void AnyModelTextGivesAResultOrACleanError() => Seeded.ForAll(
        from start in Gen.Elements("bs:sigma=", "vg:sigma=0.2,nu=0.3,theta=", "nig:alpha=3,beta=1,delta=", "cgmy:C=1,G=2,M=3,Y=", "heston:v0=0.1,kappa=1,theta=0.1,rho=0.3,xi=", "kou:sigma=0.1,p=1,etaUp=3,etaDown=1,lambda=", "gts:", "")
        from rest in Gen.Elements("1", "0", "-", ".", "e", "30", "99", "e-", ",", "=", ":", "NaN", "sigma", "\n", "\0", "é").ArrayOf(3)
        from command in Gen.Elements("density --at 0.1", "quantile --at 0.1", "price --spot 1 --maturity 1 --strikes 1")
        select (start + string.Concat(rest), command),
        c =>
        {
            var run = Invocation.Of([.. c.command.Split(' '), "--model", c.Item1], []);
            if (run.Code == 2)
                run.AssertRefused("--");
            else
                Assert.True(run.Code == 3 || !run.Output.Contains("NaN"), run.Output);
        },
        count: 400);
}
