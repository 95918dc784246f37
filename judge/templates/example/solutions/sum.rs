fn main() -> Result<(), Box<dyn std::error::Error>> {
    let input = std::io::read_to_string(std::io::stdin())?;
    let sum: i64 = input.split_whitespace().map(str::parse::<i64>).sum::<Result<_, _>>()?;
    println!("{sum}");
    Ok(())
}
