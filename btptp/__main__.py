from btptp.cli import main

main()
