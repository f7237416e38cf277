from bitwitness.cli.main import main

main()
